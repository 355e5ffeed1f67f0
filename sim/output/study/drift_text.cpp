#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/output/run/metric_text.hpp"
#include "sim/output/study/check_output.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostSettingsShown = 8;
constexpr std::size_t kMostMetricsShown = 4;

/// After those of `expect`: what clients notice, and then what explains it.
constexpr auto kMetricsThatMatter = std::to_array<std::string_view>(
    {"requests.successRate", "tasks.lossRate", "latency.p99", "tasks.unfinished", "throughput",
     "wait.max", "threads.peak", "queue.peak"});

std::string moveText(const Move& move) {
    std::string from = metricText(move.from, move.unit);
    std::string to = metricText(move.to, move.unit);
    if (!move.from || !move.to) return fmt::format("{}: {} -> {}", move.metric, from, to);
    if (from == to) {
        from = unroundedText(*move.from, move.unit);
        to = unroundedText(*move.to, move.unit);
    }
    std::string text = fmt::format("{}: {} -> {}", move.metric, from, to);
    if (*move.from == 0 || move.metric.starts_with(kFindingsPrefix)) return text;
    const double change = (*move.to - *move.from) / std::abs(*move.from);
    return fmt::format("{} ({}{})", text, change > 0 ? "+" : "-", percentText(std::abs(change)));
}

std::size_t importanceOf(const Move& move, const Summary& summary) {
    const auto isJudged = [&](const Judgement& each) {
        return each.worst.expectation.metric == move.metric;
    };
    if (std::any_of(summary.judgements.begin(), summary.judgements.end(), isJudged)) return 0;
    // That of a pool, source or window comes after all of the whole run's.
    constexpr std::size_t kPlaces = kMetricsThatMatter.size();
    for (std::size_t place = 0; place < kPlaces; ++place) {
        if (move.metric == kMetricsThatMatter[place]) return 1 + place;
        if (move.metric.ends_with(kMetricsThatMatter[place])) return 1 + kPlaces + place;
    }
    return 1 + 2 * kPlaces;
}

}  // namespace

std::vector<std::string> changeTexts(const Drift& drift) {
    std::vector<SettingChange> changes;
    for (const bool fails : {true, false}) {
        for (const SettingChange& change : drift.settings) {
            if (change.fails == fails) changes.push_back(change);
        }
    }
    std::vector<std::string> texts;
    if (drift.isNew) texts.emplace_back("new to the baseline");
    for (std::size_t at = 0; at < std::min(changes.size(), kMostSettingsShown); ++at) {
        texts.push_back(fmt::format("changed {}: {} -> {}", changes[at].key,
                                    changes[at].from.value_or("not set"),
                                    changes[at].to.value_or("not set")));
    }
    if (changes.size() > kMostSettingsShown)
        texts.push_back(
            fmt::format("changed {} more settings", changes.size() - kMostSettingsShown));
    if (drift.otherSeeds) {
        texts.push_back(fmt::format("the baseline was made with --seed {} --runs {}",
                                    drift.otherSeeds->first, drift.otherSeeds->runs));
    }
    for (const Move& move : drift.moves) {
        if (move.metric.starts_with(kFindingsPrefix)) texts.push_back(moveText(move));
    }
    return texts;
}

std::vector<std::string> movedTexts(const CheckedScenario& scenario) {
    std::vector<Move> moves = scenario.drift.moves;
    std::erase_if(moves, [](const Move& move) { return move.metric.starts_with(kFindingsPrefix); });
    std::vector<std::size_t> places;
    places.reserve(moves.size());
    for (const Move& move : moves) places.push_back(importanceOf(move, scenario.summary));
    std::vector<std::string> texts;
    for (const std::size_t at : ranking(places)) {
        if (texts.size() < kMostMetricsShown) texts.push_back(moveText(moves[at]));
    }
    if (moves.size() > texts.size())
        texts.push_back(fmt::format("and {} more; --format json lists all that moved",
                                    countText(std::ssize(moves) - std::ssize(texts))));
    for (const Move& move : scenario.drift.byOtherRules)
        texts.push_back(fmt::format(
            "note: {}, but the baseline was made under other rules for findings", moveText(move)));
    return texts;
}

}  // namespace poolscope::sim
