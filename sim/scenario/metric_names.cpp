#include "sim/scenario/metric_names.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "sim/scenario/metric_table.hpp"

namespace poolscope::sim {
namespace {

/// Past this many pairs of a window and a pool or source, their metrics would take gigabytes.
constexpr std::size_t kMostPartsOfWindows = 2'000;

struct LeafTable {
    std::vector<MetricLeaf> leaves;

    void row(std::string_view name, Unit unit, MetricRole role, MetricParts parts, bool usual,
             auto /*value*/) {
        leaves.push_back({std::string(name), unit, role, parts, usual});
    }

    void times(std::string_view name, MetricRole role, MetricParts parts,
               std::initializer_list<std::string_view> usual, auto times) {
        for (const Statistic& statistic : kStatistics) {
            const bool counts = statistic.kind == Statistic::Kind::Count;
            row(std::string(name).append(".").append(statistic.name),
                counts ? Unit::Count : Unit::Millis, counts ? MetricRole::Neutral : role, parts,
                std::find(usual.begin(), usual.end(), statistic.name) != usual.end(), times);
        }
    }
};

MetricName prefixOf(std::string_view group, const std::string& member, const MetricName& window) {
    return {.dotted = window.dotted + std::string(group) + "." + member + ".",
            .group = group,
            .member = member,
            .window = window.member};
}

}  // namespace

const std::vector<MetricLeaf>& metricLeaves() {
    static const std::vector<MetricLeaf> kLeaves = [] {
        LeafTable table;
        listMetrics(table);
        return std::move(table.leaves);
    }();
    return kLeaves;
}

MetricName MetricOwner::nameOf(const MetricLeaf& leaf) const {
    MetricName name = prefix;
    name.dotted += leaf.name;
    name.leaf = leaf.name;
    name.unit = leaf.unit;
    name.usual = leaf.usual && prefix.group.empty();
    return name;
}

std::vector<MetricOwner> metricOwners(const Scenario& scenario) {
    const MetricOwner run;
    std::vector<MetricOwner> owners{run};
    const auto add = [&](MetricParts part, std::string_view group, const auto& members,
                         const MetricOwner& during) {
        for (std::size_t at = 0; at < members.size(); ++at)
            owners.push_back(
                {part, at, during.span, prefixOf(group, members[at].name, during.prefix)});
    };
    add(kOfPool, "pools", scenario.pools, run);
    add(kOfSource, "sources", scenario.sources, run);
    const std::size_t pairs =
        scenario.windows.size() * (scenario.pools.size() + scenario.sources.size());
    for (std::size_t at = 0; at < scenario.windows.size(); ++at) {
        const MetricOwner window{kOfRun, 0, at + 1,
                                 prefixOf("windows", scenario.windows[at].name, {})};
        owners.push_back(window);
        if (pairs > kMostPartsOfWindows) continue;
        add(kOfPool, "pools", scenario.pools, window);
        add(kOfSource, "sources", scenario.sources, window);
    }
    add(kOfResource, "resources", scenario.resources, run);
    add(kOfDependency, "dependencies", scenario.dependencies, run);
    return owners;
}

std::vector<MetricName> metricNames(const Scenario& scenario) {
    std::vector<MetricName> names;
    for (const MetricOwner& owner : metricOwners(scenario)) {
        for (const MetricLeaf& leaf : metricLeaves()) {
            if ((leaf.parts & owner.part) != 0) names.push_back(owner.nameOf(leaf));
        }
    }
    return names;
}

std::optional<MetricPlace> placeOf(const Scenario& scenario, std::string_view metric) {
    const std::vector<MetricLeaf>& leaves = metricLeaves();
    for (const MetricOwner& owner : metricOwners(scenario)) {
        if (!metric.starts_with(owner.prefix.dotted)) continue;
        const std::string_view rest = metric.substr(owner.prefix.dotted.size());
        for (std::size_t row = 0; row < leaves.size(); ++row) {
            if ((leaves[row].parts & owner.part) != 0 && leaves[row].name == rest)
                return MetricPlace{owner, row};
        }
    }
    return std::nullopt;
}

MetricRole roleOfLeaf(std::string_view leaf) {
    for (const MetricLeaf& each : metricLeaves()) {
        if (each.name == leaf) return each.role;
    }
    return MetricRole::Neutral;
}

}  // namespace poolscope::sim
