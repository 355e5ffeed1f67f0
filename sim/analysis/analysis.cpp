#include "sim/analysis/analysis.hpp"

#include <algorithm>
#include <utility>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/metrics/metric_values.hpp"

namespace poolscope::sim {
namespace {

Verdict judge(const Expectation& expectation, const Result& result) {
    const auto metric = std::find_if(
        result.metrics.begin(), result.metrics.end(),
        [&](const Metric& candidate) { return candidate.name.dotted == expectation.metric; });
    const std::optional<double> actual = result.value(expectation.metric);
    return {expectation, metric == result.metrics.end() ? Unit::Count : metric->name.unit, actual,
            holds(expectation, actual)};
}

}  // namespace

void Analysis::inspect(const EndState& end) {
    result_.end = end.time;
    result_.quiet = end.quiet;
    result_.findings = findStuckThreads(*scenario_, symptoms_, end);
}

Result Analysis::conclude() {
    const Scenario& scenario = *scenario_;
    tasks_.finish();
    pools_.finish(result_.end, result_.overview);
    symptoms_.finish(result_.end);

    result_.name = scenario.name;
    result_.seed = scenario.seed;
    result_.metrics = metricValues(scenario, tasks_, pools_, result_.end);
    const std::vector<double> byPool(scenario.pools.size());
    result_.timeSpent.requests = {.resources = std::vector<double>(scenario.resources.size()),
                                  .tasks = byPool,
                                  .room = byPool};
    result_.timeSpent.pools.assign(scenario.pools.size(), result_.timeSpent.requests);
    std::vector<Finding>& findings = result_.findings;
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        findPoolFaults(scenario, pool, symptoms_.of(pool), pools_.ofPool(pool).finalQueue,
                       findings);
        findIdleSurplus(scenario, pool, symptoms_.of(pool), result_.overview, findings);
        findOverload(scenario, pool, pools_.worstShortfall(pool), tasks_.ofPool(pool),
                     result_.overview, findings);
    }
    std::stable_sort(findings.begin(), findings.end(),
                     [](const Finding& one, const Finding& other) { return one.id < other.id; });
    for (const Expectation& expectation : scenario.expect)
        result_.verdicts.push_back(judge(expectation, result_));
    return std::move(result_);
}

}  // namespace poolscope::sim
