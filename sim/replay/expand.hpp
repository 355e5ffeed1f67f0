#pragma once

#include <string>
#include <vector>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

struct Expansion {
    Scenario scenario;
    std::vector<std::string> notes;  ///< What the user should know about it.
};

/// Replaces open-loop and log sources by the timeline calls that they make in a run, with every
/// draw written out. The result gives the same task results. Throws LimitError and InputError.
Expansion expand(const Scenario& scenario);

/// A request of an open loop or a log, with every attempt that its client might make.
struct DrawnRequest {
    struct Attempt {
        Call call;
        Nanos backoff = 0;  ///< The client's pause if it fails.
    };

    const Source* source = nullptr;
    Nanos at = 0;
    std::vector<Attempt> attempts{};
};

/// Source by source. It needs no run, and so is the same for any pools. Throws as expand() does.
std::vector<DrawnRequest> drawRequests(const Scenario& scenario);

}  // namespace poolscope::sim
