#include "sim/study/diagnose/lab.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/replay/simulate.hpp"
#include "sim/study/runs/load.hpp"
#include "sim/support/errors.hpp"

namespace poolscope::sim {

Lab::Lab(ScenarioFile file, std::vector<Setting> fixed, std::function<void(std::int64_t)> progress)
    : file_(std::move(file)),
      fixed_(std::move(fixed)),
      scenario_(file_.build(fixed_)),
      goal_{.expect = scenario_.expect},
      progress_(std::move(progress)) {}

void Lab::aimFor(ServiceGoal goal) {
    goal_ = std::move(goal);
    scenario_.expect = goal_.expect;
}

std::optional<Scenario> Lab::with(std::span<const Setting> settings) const {
    std::vector<Setting> all = fixed_;
    all.insert(all.end(), settings.begin(), settings.end());
    try {
        Scenario scenario = file_.build(all);
        scenario.expect = goal_.expect;
        return scenario;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

Observation Lab::observe(Scenario scenario, int percent) const {
    scenario = underOtherLoad(std::move(scenario), percent);
    Observation observed;
    const std::optional<Fault> fault = faultOf([&] { observed.result = simulate(scenario); });
    if (fault && fault->kind == Fault::Kind::BadInput) fault->raise();
    if (fault) {
        observed.stopped = fault->message;
    } else {
        observed.objection = objectionTo(scenario, observed.result);
    }
    const std::int64_t runs = ++runs_;
    if (progress_) progress_(runs);
    return observed;
}

std::string Lab::objectionTo(const Scenario& scenario, const Result& result) const {
    for (const Finding& finding : result.findings) {
        const bool isNamed = std::any_of(
            goal_.expect.begin(), goal_.expect.end(),
            [&](const Expectation& each) { return each.metric == findingMetric(finding.id); });
        const bool isForbidden =
            goal_.origin == ServiceGoal::Origin::Expect
                ? isHang(finding.id) && !isNamed
                : finding.severity == Severity::Problem &&
                      std::count(goal_.tolerated.begin(), goal_.tolerated.end(), finding.id) == 0;
        if (isForbidden) return fmt::format("it has the problem {}", nameOf(finding.id));
    }
    return fallsBehind(scenario, result) ? "its backlog grows for as long as the load lasts" : "";
}

double valueOf(const Result& result, std::string_view group, const std::string& member,
               std::string_view leaf) {
    return result.value(fmt::format("{}.{}.{}", group, member, leaf)).value_or(0);
}

bool hasFinding(const Result& result, FindingId id, const std::string& subject) {
    return std::any_of(result.findings.begin(), result.findings.end(), [&](const Finding& each) {
        return each.id == id && each.subject == subject;
    });
}

}  // namespace poolscope::sim
