#pragma once

#include <string>

#include "sim/output/story/explain.hpp"
#include "sim/output/story/why/task_life.hpp"

namespace poolscope::sim {

/// Follows the first task with that id through a run. Throws an InputError that suggests other ids
/// if the run has no such task.
TaskLife followTask(const Scenario& scenario, const Replay& play, const std::string& id);

}  // namespace poolscope::sim
