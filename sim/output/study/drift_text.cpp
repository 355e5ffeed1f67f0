#include "sim/output/study/drift_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "sim/output/run/metric_text.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostSettingsShown = 8;
/// Failed expectations count towards these.
constexpr std::size_t kMostEffectsShown = 3;
/// A metric of one pool or source is shown for the whole run's if it moved this many times as far.
constexpr double kFarFurther = 2;

/// What a metric is about. Those of one topic move together, so one of them speaks for all.
enum class MoveTopic : std::uint8_t { Success, Time, Throughput, Queue, Threads, Use, Other };

struct TellingMetric {
    std::string_view leaf;
    MoveTopic topic;
};

/// What clients notice, and then what explains it.
constexpr auto kTellingMetrics = std::to_array<TellingMetric>({
    {"requests.successRate", MoveTopic::Success},
    {"tasks.lossRate", MoveTopic::Success},
    {"requests.latency.p99", MoveTopic::Time},
    {"latency.p99", MoveTopic::Time},
    {"throughput", MoveTopic::Throughput},
    {"queue.peak", MoveTopic::Queue},
    {"threads.peak", MoveTopic::Threads},
    {"threads.utilization", MoveTopic::Threads},
    {"utilization", MoveTopic::Use},
});

/// Its place in kTellingMetrics, or else the end of that.
std::size_t tellingPlace(std::string_view metric) {
    std::size_t place = 0;
    while (place < kTellingMetrics.size() && !metric.ends_with(kTellingMetrics[place].leaf))
        ++place;
    return place;
}

MoveTopic topicOf(std::string_view metric, Unit unit) {
    if (unit == Unit::Millis) return MoveTopic::Time;
    const std::size_t place = tellingPlace(metric);
    return place < kTellingMetrics.size() ? kTellingMetrics[place].topic : MoveTopic::Other;
}

/// From 0 to 1: the difference as a share of the larger value.
double distanceMoved(const Move& move) {
    if (!move.from || !move.to) return 0;
    return std::abs(*move.to - *move.from) / std::max(std::abs(*move.from), std::abs(*move.to));
}

bool movedFarFurther(const Move& move, const Move& rival) {
    const bool isComparable =
        move.unit == Unit::Millis || tellingPlace(move.metric) == tellingPlace(rival.metric);
    return isComparable && distanceMoved(move) > kFarFurther * distanceMoved(rival);
}

/// The metrics of `expect`, and then the telling ones; for each, the whole run's first. If none of
/// those moved by enough to show, it is the first that moved at all.
std::vector<Move> movesWorthTelling(const CheckedScenario& scenario) {
    const std::vector<Judgement>& judgements = scenario.summary.judgements;
    constexpr std::size_t kUntold = 1 + kTellingMetrics.size();
    std::vector<Move> moves;
    std::vector<std::size_t> places;
    for (const Move& move : scenario.drift.moves) {
        if (move.metric.starts_with(kFindingsPrefix)) continue;
        const bool isJudged = std::any_of(
            judgements.begin(), judgements.end(),
            [&](const Judgement& each) { return each.worst.expectation.metric == move.metric; });
        const bool isSlight = metricText(move.from, move.unit) == metricText(move.to, move.unit);
        const std::size_t place = isJudged ? 0 : 1 + tellingPlace(move.metric);
        moves.push_back(move);
        places.push_back(isSlight ? kUntold : place);
    }
    std::vector<Move> worth;
    for (const std::size_t at : ranking(places)) {
        const bool isLastResort = worth.empty() && scenario.summary.passed();
        if (places[at] < kUntold || isLastResort) worth.push_back(moves[at]);
    }
    return worth;
}

std::string changeText(const SettingChange& change) {
    const SettingOrigin& origin = change.origin;
    std::string where = originText(origin);
    if (!origin.property.empty())
        where = origin.property + ", " + (where.empty() ? "not set in " + origin.file : where);
    return fmt::format("{}: {} -> {}{}", change.key, change.from.value_or("not set"),
                       change.to.value_or("not set"), where.empty() ? "" : " (" + where + ")");
}

}  // namespace

std::string originText(const SettingOrigin& origin) {
    if (!origin.variable.empty()) return "the variable " + origin.variable;
    return origin.line == 0 ? "" : fmt::format("{}:{}", origin.file, origin.line);
}

std::vector<std::string> changeTexts(const Drift& drift) {
    std::vector<std::string> texts;
    for (const bool fails : {true, false}) {
        for (const SettingChange& change : drift.settings) {
            if (change.fails == fails && !change.follows) texts.push_back(changeText(change));
        }
    }
    if (texts.size() <= kMostSettingsShown) return texts;
    const std::int64_t more = std::ssize(texts) - static_cast<std::int64_t>(kMostSettingsShown);
    texts.resize(kMostSettingsShown);
    texts.push_back(countText(more, "more setting"));
    return texts;
}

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

std::vector<Move> tellingMoves(const CheckedScenario& scenario) {
    std::vector<MoveTopic> missed;
    for (const Judgement& each : scenario.summary.judgements) {
        if (each.failures > 0)
            missed.push_back(topicOf(each.worst.expectation.metric, each.worst.unit));
    }
    std::vector<Move> told;
    for (const Move& move : movesWorthTelling(scenario)) {
        const MoveTopic topic = topicOf(move.metric, move.unit);
        if (std::find(missed.begin(), missed.end(), topic) != missed.end()) continue;
        const auto rival = std::find_if(told.begin(), told.end(), [&](const Move& each) {
            return topicOf(each.metric, each.unit) == topic;
        });
        if (rival == told.end()) {
            if (missed.size() + told.size() < kMostEffectsShown) told.push_back(move);
        } else if (movedFarFurther(move, *rival)) {
            *rival = move;
        }
    }
    return told;
}

}  // namespace poolscope::sim
