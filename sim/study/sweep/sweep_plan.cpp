#include "sim/study/sweep/sweep_plan.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <utility>

#include "sim/scenario/fingerprint.hpp"
#include "sim/study/runs/batch.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {
namespace {

/// 0 for what is no whole number.
std::size_t wholeIn(std::string_view text) {
    std::size_t number = 0;
    const char* end = text.data() + text.size();
    return std::from_chars(text.data(), end, number).ptr == end ? number : 0;
}

/// The fingerprint, and what it leaves out that changes a row.
std::uint64_t hashOf(const Scenario& scenario) {
    Random hash = Random(fingerprint(scenario)).branch(scenario.warmUp);
    for (const Window& window : scenario.windows) {
        hash = hash.branch(window.name).branch(window.from).branch(window.to);
    }
    for (const Expectation& expectation : scenario.expect) {
        hash = hash.branch(expectation.metric)
                   .branch(static_cast<std::uint64_t>(expectation.relation))
                   .branch(std::bit_cast<std::uint64_t>(expectation.bound));
    }
    return hash.next();
}

/// "latency.p99 <= 300ms in 2 of 5 runs; tasks.rejected = 0".
std::string failedExpectations(const Summary& summary) {
    std::string text;
    for (const Judgement& judgement : summary.judgements) {
        if (judgement.failures == 0) continue;
        const Expectation& expectation = judgement.worst.expectation;
        text +=
            fmt::format("{}{} {}", text.empty() ? "" : "; ", expectation.metric, expectation.text);
        if (judgement.failures == summary.seeds.runs) continue;
        text += fmt::format(" in {} of {} runs", judgement.failures, summary.seeds.runs);
    }
    return text;
}

}  // namespace

Shard parseShard(std::string_view text) {
    const std::size_t slash = text.find('/');
    const Shard shard{wholeIn(text.substr(0, slash)), wholeIn(text.substr(slash + 1))};
    if (slash == std::string_view::npos || shard.number < 1 || shard.number > shard.count ||
        shard.count > limits::kGridSettings) {
        throw InputError(
            fmt::format("--shard {}: expected K/N, such as 2/8, with K from 1 to N "
                        "and N up to {}",
                        text, countText(limits::kGridSettings)));
    }
    return shard;
}

SweepPlan::SweepPlan(Variants variants, int runs, const Workers& workers, const Inspector& inspect)
    : variants_(std::move(variants)),
      survey_(survey(variants_, runs, workers, inspect)),
      header_{survey_.first.name, survey_.typicalSeeds(), variants_.grid,
              metricNames(survey_.first), survey_.first.expect} {}

std::uint64_t SweepPlan::identity(const Workers& workers) const {
    std::vector<std::uint64_t> hashes(variants_.grid.size());
    survey(
        variants_, header_.seeds.runs, workers,
        [&](std::size_t setting, const Scenario& scenario) { hashes[setting] = hashOf(scenario); });
    Random hash(header_.seeds.runs);
    for (const std::uint64_t each : hashes) hash = hash.branch(each);
    return hash.next();
}

void SweepPlan::play(Shard shard, const Workers& workers, const RowHandler& handle) const {
    const auto settingOf = [shard](std::size_t index) {
        return index * shard.count + shard.number - 1;
    };
    Batch batch{.scenario = [&](std::size_t index) { return variants_.build(settingOf(index)); }};
    while (settingOf(batch.seeds.size()) < variants_.grid.size()) {
        batch.seeds.push_back(survey_.seeds[settingOf(batch.seeds.size())]);
    }
    playBatch(batch, workers, [&](std::size_t index, Summary summary) {
        handle(rowOf(settingOf(index), std::move(summary)));
    });
}

SweepRow SweepPlan::rowOf(std::size_t setting, Summary summary) const {
    if (survey_.impossible.contains(setting)) {
        return {setting, SettingStatus::Skipped, survey_.impossible.at(setting)};
    }
    if (summary.fault) {
        if (summary.fault->kind == Fault::Kind::BadInput) summary.fault->raise();
        return {setting, SettingStatus::Stopped, summary.fault->message};
    }
    failUnexpectedHangs(summary);
    SweepRow row{setting, summary.passed() ? SettingStatus::Passed : SettingStatus::Failed,
                 failedExpectations(summary)};
    for (const FindingTally& finding : summary.findings) row.findings.push_back(finding.example.id);
    row.estimates = std::move(summary.estimates);
    return row;
}

}  // namespace poolscope::sim
