#include "sim/study/check/drift.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "sim/study/check/tolerance.hpp"

namespace poolscope::sim {
namespace {

using Indexes = std::map<std::string_view, std::size_t>;

Indexes indexesOf(const std::vector<MetricName>& metrics) {
    Indexes indexes;
    for (std::size_t index = 0; index < metrics.size(); ++index)
        indexes[metrics[index].dotted] = index;
    return indexes;
}

std::set<std::string_view> groupsWithSeveralMembers(const std::vector<MetricName>& metrics) {
    std::set<std::string_view> groups;
    for (std::size_t index = 1; index < metrics.size(); ++index) {
        const MetricName& before = metrics[index - 1];
        if (metrics[index].group == before.group && metrics[index].member != before.member) {
            groups.insert(before.group);
        }
    }
    return groups;
}

std::map<std::string, double> findingCounts(const Summary& summary) {
    std::map<std::string, double> counts;
    for (const FindingTally& finding : summary.findings)
        counts[findingMetric(finding.example.id)] = finding.most;
    return counts;
}

std::vector<SettingChange> changedSettings(const SettingValues& stored,
                                           const SettingValues& present, double tolerance) {
    std::map<std::string, SettingChange> all;
    for (const auto& [key, value] : stored) all[key].from = value;
    for (const auto& [key, value] : present) all[key].to = value;
    std::vector<SettingChange> changes;
    for (auto& [key, change] : all) {
        if (change.from == change.to) continue;
        change.key = key;
        change.fails = setsUpService(key) && exceedsTolerance(change, tolerance);
        changes.push_back(std::move(change));
    }
    return changes;
}

/// A finding that is not there counts 0, and no tolerance applies to it.
std::vector<Move> movedFindings(const Snapshot& stored, const Summary& summary) {
    std::map<std::string, Move> all;
    for (const auto& [name, count] : findingCounts(summary))
        all[name] = {name, Unit::Count, 0, count};
    for (const auto& [name, count] : stored.values) {
        if (name.starts_with(kFindingsPrefix))
            all.try_emplace(name, Move{name, Unit::Count, 0, 0}).first->second.from =
                count.value_or(0);
    }
    std::vector<Move> moves;
    for (const auto& [name, move] : all) {
        if (move.from != move.to) moves.push_back(move);
    }
    return moves;
}

std::vector<Move> movedMetrics(const Snapshot& stored, const CheckedScenario& scenario,
                               double tolerance) {
    const Indexes indexes = indexesOf(scenario.metrics);
    std::vector<Move> moves;
    for (const auto& [name, value] : stored.values) {
        if (name.starts_with(kFindingsPrefix)) continue;
        const auto found = indexes.find(name);
        if (found == indexes.end()) {
            if (value) moves.push_back({name, Unit::Number, value});
            continue;
        }
        const MetricName& metric = scenario.metrics[found->second];
        Move move{name, metric.unit, value, scenario.summary.estimates[found->second].mean};
        if (exceedsTolerance(move, metric.leaf, stored, tolerance))
            moves.push_back(std::move(move));
    }
    return moves;
}

}  // namespace

Snapshot snapshotOf(const CheckedScenario& scenario) {
    const Indexes indexes = indexesOf(scenario.metrics);
    const std::vector<Estimate>& estimates = scenario.summary.estimates;
    const std::set<std::string_view> several = groupsWithSeveralMembers(scenario.metrics);
    Snapshot snapshot{.seeds = scenario.summary.seeds, .settings = scenario.settings};
    for (std::size_t index = 0; index < scenario.metrics.size(); ++index) {
        const MetricName& metric = scenario.metrics[index];
        const bool isSole = (metric.group == "pools" || metric.group == "sources") &&
                            !several.contains(metric.group);
        const std::string whole = (metric.window.empty() ? "" : "windows." + metric.window + ".") +
                                  std::string(metric.leaf);
        if (isSole && estimates[index].mean == estimates[indexes.at(whole)].mean) continue;
        snapshot.values.emplace_back(metric.dotted, estimates[index].mean);
    }
    for (const auto& [name, count] : findingCounts(scenario.summary))
        snapshot.values.emplace_back(name, count);
    return snapshot;
}

Drift driftFrom(const Snapshot& stored, const CheckedScenario& scenario, double tolerance) {
    Drift drift{.moves = movedMetrics(stored, scenario, tolerance)};
    if (stored.settings)
        drift.settings = changedSettings(*stored.settings, scenario.settings, tolerance);
    std::vector<Move> findings = movedFindings(stored, scenario.summary);
    if (stored.rules == kFindingRules) {
        drift.moves.insert(drift.moves.end(), findings.begin(), findings.end());
    } else {
        drift.byOtherRules = std::move(findings);
    }
    const Seeds seeds = scenario.summary.seeds;
    const bool sameSeeds = stored.seeds.first == seeds.first && stored.seeds.runs == seeds.runs;
    if (drift.any() && seeds.random && !sameSeeds) drift.otherSeeds = stored.seeds;
    return drift;
}

}  // namespace poolscope::sim
