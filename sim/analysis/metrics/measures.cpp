#include "sim/analysis/metrics/measures.hpp"

#include <initializer_list>
#include <type_traits>
#include <utility>

#include "sim/scenario/metric_table.hpp"

namespace poolscope::sim {
namespace {

struct RuleTable {
    std::vector<MetricRule> rules;

    template <class Read>
    void row(std::string_view /*name*/, Unit /*unit*/, MetricRole /*role*/, MetricParts /*parts*/,
             bool /*usual*/, Read /*value*/) {
        rules.push_back({.value = [](const Measures& measures) -> Measures::Value {
            return Read{}(measures);
        }});
    }

    template <class Read>
    void times(std::string_view /*name*/, MetricRole /*role*/, MetricParts /*parts*/,
               std::initializer_list<std::string_view> /*usual*/, Read /*times*/) {
        for (const Statistic& statistic : kStatistics) {
            rules.push_back({.times = [](const Measures& measures) { return Read{}(measures); },
                             .statistic = &statistic});
        }
    }
};

}  // namespace

Measures::Measures(const Meters& meters, const MetricOwner& owner)
    : elapsed(meters.view.elapsed(owner.span)) {
    const RunView& view = meters.view;
    const auto offered = [this](const CapacityView& of) {
        return static_cast<double>(of.limit) * static_cast<double>(elapsed);
    };
    if (owner.part == kOfDependency) {
        dependency = meters.waits.ofDependency(owner.index);
        const CapacityView& calls = view.capacityOf(owner.index);
        mostCalls = calls.used.during(owner.span).peak + calls.waiting.during(owner.span).peak;
        used = calls.used.during(owner.span).area;
        if (calls.limit != kUnlimited) capacity = offered(calls);
        return;
    }
    if (owner.part == kOfResource) {
        resource = meters.waits.ofResource(owner.index);
        leaked = view.resource(owner.index).leaked.value();
        used = view.resource(owner.index).used.during(owner.span).area;
        capacity = offered(view.resource(owner.index));
        return;
    }
    tasks = meters.tasks.of(owner);
    if (owner.part == kOfSource) return;

    const bool all = owner.part == kOfRun;
    const Gauge& workers = all ? view.allThreads() : view.pool(owner.index).threads;
    threads = workers.during(owner.span);
    queue = (all ? view.allQueued() : view.pool(owner.index).queue).during(owner.span);
    // The run's own count takes in the warm-up, where most threads are made.
    threadsCreated = owner.span == 0 ? workers.rises() : threads.rises;
    capacity = threads.area;
    for (std::size_t pool = 0; pool < meters.scenario.pools.size(); ++pool) {
        if (all || pool == owner.index) used += view.pool(pool).busy.during(owner.span).area;
    }
    if (meters.scenario.machine.cpus != kUnlimited)
        cpuUtilization = ratio(view.cpus().used.during(owner.span).area, offered(view.cpus()));
}

const std::vector<MetricRule>& metricRules() {
    static const std::vector<MetricRule> kRules = [] {
        RuleTable table;
        listMetrics(table);
        return std::move(table.rules);
    }();
    return kRules;
}

std::vector<Metric> metricValues(const Meters& meters) {
    const std::vector<MetricLeaf>& leaves = metricLeaves();
    std::vector<Metric> metrics;
    for (const MetricOwner& owner : metricOwners(meters.scenario)) {
        const Measures measures(meters, owner);
        Histogram samples;
        for (std::size_t row = 0; row < leaves.size(); ++row) {
            if ((leaves[row].parts & owner.part) == 0) continue;
            const MetricRule& rule = metricRules()[row];
            if (rule.statistic == kStatistics.data()) samples = rule.times(measures)->samples();
            metrics.push_back({owner.nameOf(leaves[row]), rule.value != nullptr
                                                              ? rule.value(measures)
                                                              : valueOf(*rule.statistic, samples)});
        }
    }
    return metrics;
}

}  // namespace poolscope::sim
