#pragma once

#include <string_view>

#include "sim/scenario/scenario.hpp"

/// An expectation may set a goal, `latency.p99 <= 300ms`, or describe a run, `tasks.rejected = 3`.
namespace poolscope::sim {

/// It bounds waits, losses, findings or threads from above, or successes from below. So it still
/// means something under another load.
bool limitsHarm(const Expectation& expectation);

/// It holds only if something goes wrong, as in a scenario that is written to show a fault.
bool demandsHarm(const Expectation& expectation);

/// Whether the metric is a number of threads or of queued tasks, which a longer run does not add
/// to.
bool isLevel(std::string_view metric);

}  // namespace poolscope::sim
