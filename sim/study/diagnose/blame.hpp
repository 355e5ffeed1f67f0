#pragma once

#include "sim/study/diagnose/lab.hpp"
#include "sim/study/runs/in_order.hpp"

namespace poolscope::sim {

/// Why a run misses its goal.
struct Blame {
    /// Without these it meets the goal, and none of them can be spared. The root cause is first.
    /// Empty if it misses the goal whatever is taken away.
    Causes root;
    /// Where one is the root cause: the others that would each do as well.
    Causes alternatives;
    bool isProven = true;  ///< If not, nothing meets the goal, and `root` is what the run suggests.
};

/// Takes away each limit that `failing` met, and if none is enough, follows the waits to the limits
/// behind those. `failing` is a run of `scenario`.
Blame findBlame(const Lab& lab, const Scenario& scenario, const Observation& failing,
                const Workers& workers);

}  // namespace poolscope::sim
