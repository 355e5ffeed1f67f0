#pragma once

#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {

/// How much load the service bears as it is, on its own seed and to about 2%. For one that meets
/// its goal, also what breaks first.
Capacity findCapacity(const Lab& lab, bool meetsGoal);

}  // namespace poolscope::sim
