#include "sim/study/diagnose/goal.hpp"

#include <algorithm>
#include <cmath>

#include "sim/study/diagnose/limit.hpp"
#include "sim/study/runs/harm.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Less than this is not worth a cure, however short the tasks are.
constexpr double kLeastAllowedWaitMillis = 25;

/// Twice the time, rounded up to two digits.
Expectation latencyGoal(const std::string& metric, double millis) {
    const double allowed = std::max(2 * millis, millis + kLeastAllowedWaitMillis);
    double step = 1;
    while (allowed > 100 * step) step *= 10;
    const double bound = std::ceil(allowed / step) * step;
    return {metric, Relation::AtMost, bound,
            "<= " + exactTimeText(static_cast<Nanos>(bound) * kMillisecond)};
}

/// 99.9%, or where some fail whatever the room, that less half as many again.
Expectation successGoal(const std::string& metric, double rate) {
    const double bound = std::max(0.0, std::floor(999 - 1500 * (1 - rate)) / 1000);
    return {metric, Relation::AtLeast, bound, ">= " + percentText(bound)};
}

std::string requestsOf(const Scenario& scenario, const Source& source) {
    return scenario.sources.size() == 1 ? "requests." : "sources." + source.name + ".requests.";
}

/// `ideal` has a verdict on each source's success rate.
std::vector<Expectation> candidateGoals(const Scenario& scenario, const Result& ideal) {
    auto successes = ideal.verdicts.begin();
    std::vector<Expectation> goals;
    for (const Source& source : scenario.sources) {
        const std::string scope = requestsOf(scenario, source);
        if (const auto p99 = ideal.value(scope + "latency.p99"))
            goals.push_back(latencyGoal(scope + "latency.p99", *p99));
        if (const auto rate = (successes++)->judged; rate > 0.5)
            goals.push_back(successGoal(scope + "successRate", *rate));
    }
    const auto p99 = ideal.value("latency.p99");
    if (scenario.sources.empty() && p99) goals.push_back(latencyGoal("latency.p99", *p99));
    goals.push_back({"tasks.lossRate", Relation::Less, 0.001, "< 0.1%"});
    return goals;
}

}  // namespace

ServiceGoal goalFor(const Lab& lab, const Observation& asItIs) {
    const std::vector<Expectation>& expect = lab.scenario().expect;
    const bool describes =
        asItIs.result.passed() && std::any_of(expect.begin(), expect.end(), demandsHarm);
    if (!expect.empty() && !describes) return lab.goal();

    ServiceGoal goal{describes ? ServiceGoal::Origin::ChosenInstead : ServiceGoal::Origin::Chosen};
    Scenario ideal = without(lab.scenario(), allLimits(lab.scenario()));
    ideal.expect.clear();
    for (const Source& source : ideal.sources)
        ideal.expect.push_back({requestsOf(ideal, source) + "successRate", Relation::AtLeast, 1});
    const Observation first = lab.observe(ideal);
    if (!first.stopped.empty()) return goal;
    // A verdict sees more than its metric, so only a run can tell which of them are in reach.
    ideal.expect = candidateGoals(ideal, first.result);
    const Result second = lab.observe(ideal).result;
    for (const Verdict& verdict : second.verdicts) {
        if (verdict.passed) goal.expect.push_back(verdict.expectation);
    }
    for (const Finding& finding : second.findings) {
        if (finding.severity == Severity::Problem) goal.tolerated.push_back(finding.id);
    }
    return goal;
}

}  // namespace poolscope::sim
