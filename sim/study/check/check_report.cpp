#include "sim/study/check/check_report.hpp"

#include <algorithm>

namespace poolscope::sim {

bool Drift::any() const {
    return isNew || !moves.empty() ||
           std::any_of(settings.begin(), settings.end(),
                       [](const SettingChange& each) { return each.fails; });
}

CheckStatus CheckReport::statusOf(const CheckedScenario& scenario) const {
    if (scenario.summary.fault) return CheckStatus::Error;
    const bool drifted = guardsBaseline() && scenario.drift.any();
    return scenario.summary.passed() && !drifted ? CheckStatus::Passed : CheckStatus::Failed;
}

std::int64_t CheckReport::count(CheckStatus status) const {
    return std::count_if(scenarios.begin(), scenarios.end(),
                         [&](const CheckedScenario& each) { return statusOf(each) == status; });
}

bool CheckReport::hasFault(Fault::Kind kind) const {
    return std::any_of(scenarios.begin(), scenarios.end(), [kind](const CheckedScenario& each) {
        return each.summary.fault && each.summary.fault->kind == kind;
    });
}

bool CheckReport::passed() const {
    return count(CheckStatus::Passed) == std::ssize(scenarios) &&
           (missing.empty() || !guardsBaseline());
}

}  // namespace poolscope::sim
