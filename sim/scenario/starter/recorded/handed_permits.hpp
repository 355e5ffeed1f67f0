#pragma once

#include <string>
#include <vector>

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// A scenario's task releases its own permits. So where a task acquires one, submits another task
/// and never releases, that other task gets the hold. A semaphore whose permits often go to no task
/// is a signal, and loses its size. Gives what was assumed, in sentences.
std::vector<std::string> moveHandedPermits(Recording& recording);

}  // namespace poolscope::sim::input
