#pragma once

#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {

/// The scenario's `expect`, if that sets a goal. Otherwise a goal that the same requests meet with
/// no limit on threads, permits or CPUs: next to no losses, and at most twice the p99 that they
/// have there. `asItIs` is the scenario's own run.
ServiceGoal goalFor(const Lab& lab, const Observation& asItIs);

}  // namespace poolscope::sim
