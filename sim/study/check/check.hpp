#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "sim/study/check/check_report.hpp"
#include "sim/study/runs/in_order.hpp"

namespace poolscope::sim {

/// A scenario that is ready to be checked, or the reason that there is none.
struct CheckInput {
    std::string path;
    std::optional<Scenario> scenario;
    std::optional<Fault> fault;
    std::optional<ScenarioFile> file{};  ///< That the scenario was built from.
};

using ScenarioOpener = std::function<ScenarioFile(const std::string& path)>;

/// Reads the scenarios that findScenarios() finds. A bad one does not throw.
std::vector<CheckInput> readScenarios(const std::vector<std::string>& paths,
                                      const ScenarioOpener& open,
                                      const std::vector<Setting>& fixed);

/// Plays each with the invariants checked. A deadlock or a wait on a lost task fails unless
/// `expect` names it.
CheckReport check(const std::vector<CheckInput>& inputs, int runs, const Workers& workers);

}  // namespace poolscope::sim
