#include "sim/study/check/drift.hpp"

#include <map>

#include "sim/study/check/tolerance.hpp"
#include "sim/study/runs/metric_choice.hpp"

namespace poolscope::sim {
namespace {

/// By the finding's metric.
using FindingCounts = std::map<std::string, double>;

FindingCounts findingCounts(const Summary& summary) {
    FindingCounts counts;
    for (const FindingTally& finding : summary.findings)
        counts[findingMetric(finding.example.id)] = finding.most;
    return counts;
}

std::vector<SettingChange> changedSettings(const SettingValues& stored,
                                           const SettingValues& present, double tolerance) {
    SettingValues all = stored;
    all.insert(present.begin(), present.end());
    std::vector<SettingChange> changes;
    for (const auto& [key, value] : all) {
        SettingChange change{key};
        if (stored.contains(key)) change.from = value;
        if (present.contains(key)) change.to = present.at(key);
        if (change.from == change.to) continue;
        change.fails = setsUpService(key) && exceedsTolerance(change, tolerance);
        changes.push_back(std::move(change));
    }
    return changes;
}

/// A finding that is not there counts 0, and no tolerance applies to it.
std::vector<Move> movedFindings(const Snapshot& stored, const Summary& summary) {
    FindingCounts before;
    FindingCounts present = findingCounts(summary);
    for (const auto& [name, count] : stored.values) {
        if (!name.starts_with(kFindingsPrefix)) continue;
        before[name] = count.value_or(0);
        present.try_emplace(name, 0);
    }
    std::vector<Move> moves;
    for (const auto& [name, count] : present) {
        if (before[name] != count) moves.push_back({name, Unit::Count, before[name], count});
    }
    return moves;
}

std::vector<Move> movedMetrics(const Snapshot& stored, const CheckedScenario& scenario,
                               double tolerance) {
    const MetricIndexes indexes = indexesOf(scenario.metrics);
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
    const MetricIndexes indexes = indexesOf(scenario.metrics);
    const std::vector<Estimate>& estimates = scenario.summary.estimates;
    const bool hasOnePool = membersOf(scenario.metrics, "pools").size() == 1;
    const bool hasOneSource = membersOf(scenario.metrics, "sources").size() == 1;
    Snapshot snapshot{.seeds = scenario.summary.seeds, .settings = scenario.settings};
    for (std::size_t index = 0; index < scenario.metrics.size(); ++index) {
        const MetricName& metric = scenario.metrics[index];
        // Pools named "a" and "a.requests" share some names, and each name means the first.
        if (indexes.at(metric.dotted) != index) continue;
        const bool isSole =
            (metric.group == "pools" && hasOnePool) || (metric.group == "sources" && hasOneSource);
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
    // After a change of settings, it is likelier that they made the difference than the rules.
    if (stored.rules == kFindingRules || !drift.settings.empty()) {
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
