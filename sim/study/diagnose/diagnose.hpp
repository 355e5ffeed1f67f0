#pragma once

#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "sim/study/diagnose/diagnosis.hpp"
#include "sim/study/runs/in_order.hpp"

namespace poolscope::sim {

/// Finds by experiment why a scenario misses its goal, what cures that, and how much load it bears.
/// A cure is confirmed on `runs` seeds that the search did not use. `workers.progress` gets no
/// total. Throws InputError, and LimitError if the scenario's own run reaches a limit.
Diagnosis diagnose(const ScenarioFile& file, const std::vector<Setting>& fixed, int runs,
                   const Workers& workers);

}  // namespace poolscope::sim
