#pragma once

#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/limit.hpp"
#include "sim/study/runs/in_order.hpp"

namespace poolscope::sim {

/// Why a run misses its goal.
struct Blame {
    /// Without these it meets the goal, and none of them can be spared. The root cause is first.
    /// Empty if it misses the goal whatever is taken away.
    Limits root;
    /// Where one limit is the root cause: the others that would each do as well.
    Limits alternatives;
};

enum class Suspects : std::uint8_t { All, RoomOnly };

/// Takes away each limit that `failing` met, and if none is enough, follows the waits to the limits
/// behind those. `failing` is the scenario's run under `percent` more load.
Blame findBlame(const Lab& lab, const Observation& failing, int percent, Suspects suspects,
                const Workers& workers);

}  // namespace poolscope::sim
