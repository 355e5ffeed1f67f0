#pragma once

#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {

/// The scenario's `expect`, if that sets a goal. Otherwise one that follows from the same requests
/// with no limit on room: at most twice the p99 that they have there, and next to no more failures.
ServiceGoal goalFor(const Lab& lab);

/// The bounds of the goal that the lab's run with no limit on room misses.
std::vector<OutOfReach> missedWithoutLimits(const Lab& lab);

}  // namespace poolscope::sim
