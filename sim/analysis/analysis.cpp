#include "sim/analysis/analysis.hpp"

#include <utility>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/health.hpp"
#include "sim/analysis/metrics/measures.hpp"
#include "sim/analysis/verdicts.hpp"

namespace poolscope::sim {
namespace {

Overview overviewOf(const RunView& view, std::size_t pools) {
    Overview overview{view.sliceLength()};
    for (std::size_t index = 0; index < pools; ++index) {
        const PoolView& pool = view.pool(index);
        std::vector<Slice>& slices = overview.pools.emplace_back();
        for (std::size_t at = 0; at < pool.threads.slices().size(); ++at)
            slices.push_back({pool.threads.slices()[at].peak, pool.queue.slices()[at].peak});
        std::vector<Retirements>& retirements = overview.retirements.emplace_back();
        for (const Retired& left : pool.retired)
            retirements.push_back({left.count, left.first, left.last});
    }
    return overview;
}

Demands demandsOf(const Scenario& scenario, const RunView& view) {
    const auto of = [&view](const Gauge& gauge) {
        return Demand{perUnit(gauge.during(0).area, view.elapsed(0)), gauge.during(0).peak};
    };
    const auto sharing = [&of](const CapacityView& capacity) {
        const Demand used = of(capacity.used);
        const Demand beyond = of(capacity.waiting);
        return Demand{used.mean + beyond.mean, used.peak + beyond.peak};
    };
    Demands all{.cpus = sharing(view.cpus())};
    for (std::size_t at = 0; at < scenario.pools.size(); ++at)
        all.threads.push_back(of(view.pool(at).busy));
    for (std::size_t at = 0; at < scenario.resources.size(); ++at)
        all.permits.push_back(of(view.resource(at).used));
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at)
        all.calls.push_back(sharing(view.capacityOf(at)));
    return all;
}

}  // namespace

void Analysis::inspect(const EndState& end) {
    result_.end = end.time;
    result_.quiet = end.quiet;
    result_.findings = findStuckThreads(*scenario_, *view_, symptoms_, end);
    tasks_.stop();
    waits_.stop(end.time, *view_);
}

Result Analysis::conclude() {
    const Scenario& scenario = *scenario_;
    const Meters meters{scenario, *view_, tasks_, waits_};
    tasks_.finish(result_.end);
    waits_.finish(tasks_);
    symptoms_.finish(result_.end);
    for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
        tasks_.setPatience(source, patienceOf(meters, source, result_.quiet));
        const RequestTotals& requests = tasks_.ofOrigin(source).requests;
        result_.overdue += requests.latency.open.count() - requests.inFlight;
    }

    result_.name = scenario.name;
    result_.seed = scenario.seed;
    result_.metrics = metricValues(meters);
    result_.timeSpent = waits_.accounts();
    for (std::size_t origin = 0; origin < originCount(scenario); ++origin)
        result_.timeSpent.origins.push_back(waits_.ofOrigin(origin));
    result_.timeSpent.held = symptoms_.permitTimes();
    result_.demand = demandsOf(scenario, *view_);
    result_.overview = overviewOf(*view_, scenario.pools.size());

    // The bounds on metrics tell the findings what matters, and the findings may have bounds too.
    for (const Expectation& expectation : scenario.expect)
        result_.verdicts.push_back(judge(expectation, meters, result_));
    Evidence evidence(meters, symptoms_, result_);
    result_.findings = findAll(evidence);
    for (Verdict& verdict : result_.verdicts) {
        if (verdict.expectation.metric.starts_with(kFindingsPrefix))
            verdict = judge(verdict.expectation, meters, result_);
    }
    result_.objections = objectionsTo(evidence);
    return std::move(result_);
}

}  // namespace poolscope::sim
