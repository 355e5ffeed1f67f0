#include "sim/study/tune/utilization.hpp"

#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/study/runs/metric_choice.hpp"

namespace poolscope::sim {

std::vector<Utilization> utilizationOf(const Tuning& tuning, const Answer& answer) {
    const Summary& runs = answer.confirmation ? *answer.confirmation : answer.search;
    const auto mean = [&](const std::string& metric) {
        const std::optional<std::size_t> index = findMetric(tuning.metrics, metric);
        return index ? runs.estimates[*index].mean.value_or(0) : 0;
    };
    const Scenario& scenario = answer.scenario;
    std::vector<Utilization> usage;
    for (const PoolSpec& pool : scenario.pools) {
        const std::string threads = "pools." + pool.name + ".threads.";
        usage.push_back({pool.name, "thread",
                         mean(threads + "utilization") * mean(threads + "mean"),
                         traitsOf(pool).threadLimit});
    }
    for (const Resource& resource : scenario.resources) {
        usage.push_back({resource.name, "permit",
                         mean("resources." + resource.name + ".utilization") * resource.permits,
                         resource.permits, permitNoun(resource)});
    }
    usage.push_back(
        {"machine", "CPU", mean("cpu.utilization") * scenario.machine.cpus, scenario.machine.cpus});
    std::erase_if(
        usage, [](const Utilization& each) { return each.busy == 0 || each.limit == kUnlimited; });
    return usage;
}

}  // namespace poolscope::sim
