#include "sim/analysis/verdicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr double kPastAnyBound = std::numeric_limits<double>::infinity();

/// Stands for that in a histogram.
constexpr Nanos kEndless = 2 * limits::kTime;

/// What the samples of a time leave out, as a bound sees it.
struct Unsampled {
    std::int64_t cutShort = 0;
    std::int64_t stuck = 0;
    std::int64_t late = 0;  ///< Unfinished, and already past the bound.

    [[nodiscard]] std::string text(std::string_view noun) const {
        std::vector<std::string> parts;
        if (cutShort > 0) parts.push_back(countText(cutShort, noun) + " that a timeout cut short");
        if (stuck > 0) parts.push_back(countText(stuck, noun) + " that can never finish");
        if (late > 0)
            parts.push_back(countText(late, noun) + " unfinished and already past the bound");
        return listText(parts, parts.size());
    }
};

void judgeTime(Verdict& verdict, const Times& times, const Statistic& statistic, bool quiet,
               std::string_view noun) {
    Unsampled more{.cutShort = times.cutShort.count() + times.unseen,
                   .stuck = quiet ? times.open.count() : 0};
    Histogram counted = times.whole;
    for (const Histogram::Bucket& ages : times.open.buckets()) {
        const double age = static_cast<double>(ages.largest) / kMillisecond;
        if (quiet || ages.count == 0 || holds(verdict.expectation, age)) continue;
        counted.add(ages.largest, ages.count);
        more.late += ages.count;
    }
    const std::int64_t endless = more.cutShort + more.stuck;
    if (endless > 0) counted.add(kEndless, endless);

    std::optional<double> value = valueOf(statistic, counted);
    const bool fallsOnEndless =
        statistic.kind == Statistic::Kind::Mean ||
        percentileOf(counted, statistic.rank) >= static_cast<double>(kEndless);
    if (endless > 0 && fallsOnEndless) value = kPastAnyBound;
    verdict.judged = value ? std::max(value, verdict.actual) : value;

    const std::string also = more.text(noun);
    if (!value) {
        verdict.reason = fmt::format("No {} has such a time.", noun);
    } else if (*value == kPastAnyBound) {
        verdict.reason = fmt::format("Counting {}, it is past any bound.", also);
    } else {
        verdict.reason =
            fmt::format("{}, it is at least {}.",
                        also.empty() ? "Without rejected requests" : "Counting " + also,
                        timeText(std::llround(*value * kMillisecond)));
    }
}

void judgeSuccess(Verdict& verdict, const RequestTotals& requests) {
    if (requests.inFlight == 0) return;
    verdict.judged = Measures::ratio(requests.succeeded, requests.total - requests.inFlight);
    const std::string inFlight = countText(requests.inFlight, "request");
    verdict.reason = verdict.judged
                         ? fmt::format("Without {} merely in flight at the end, it is {}.",
                                       inFlight, percentText(*verdict.judged))
                         : fmt::format("No request had ended, with {} in flight.", inFlight);
}

void refine(Verdict& verdict, const Meters& meters, const MetricOwner& owner, std::size_t row,
            bool quiet) {
    const std::string& leaf = metricLeaves()[row].name;
    const MetricRule& rule = metricRules()[row];
    if (leaf == kSuccessRate) return judgeSuccess(verdict, meters.tasks.of(owner).requests);
    if (rule.times == nullptr || verdict.unit != Unit::Millis || !isUpperBound(verdict.expectation))
        return;
    const Measures measures(meters, owner);
    judgeTime(verdict, *rule.times(measures), *rule.statistic, quiet,
              leaf.starts_with("requests.") ? "request" : "task");
}

}  // namespace

bool isUpperBound(const Expectation& expectation) {
    return expectation.relation == Relation::Less || expectation.relation == Relation::AtMost ||
           (expectation.relation == Relation::Equal && expectation.bound == 0);
}

Nanos patienceOf(const Meters& meters, std::size_t source, bool quiet) {
    if (quiet) return -1;
    const TaskTotals& tasks = meters.tasks.ofOrigin(source);
    const Times& latency = tasks.requests.latency;
    const auto twiceTheSlowest = static_cast<Nanos>(2 * percentileOf(latency.samples(), 1));
    if (std::holds_alternative<ClosedLoop>(meters.scenario.sources[source].form))
        return twiceTheSlowest;

    // A growing backlog makes the answers ever slower too, so they are no yardstick for it. It
    // shows as more old requests than a stable queue holds by chance.
    const double own = meters.waits.ownTime(source);
    const auto started = static_cast<double>(std::max<std::int64_t>(tasks.wait.whole.count(), 1));
    const auto old = static_cast<Nanos>(std::min<double>(3 * own / started, limits::kTime));
    const double chance = std::max(10.0, 2 * std::sqrt(static_cast<double>(tasks.requests.total)));
    const bool fellBehind = static_cast<double>(countAbove(latency.open, old)) > chance &&
                            meters.waits.ofOrigin(source).total() > 1.5 * own;
    return fellBehind ? std::min(old, twiceTheSlowest) : twiceTheSlowest;
}

Verdict judge(const Expectation& expectation, const Meters& meters, const Result& result) {
    Verdict verdict{expectation, Unit::Count, result.value(expectation.metric)};
    const std::string_view metric = expectation.metric;
    const std::vector<MetricLeaf>& leaves = metricLeaves();
    for (const MetricOwner& owner : metricOwners(meters.scenario)) {
        if (!metric.starts_with(owner.prefix.dotted)) continue;
        const auto leaf = std::find_if(leaves.begin(), leaves.end(), [&](const MetricLeaf& each) {
            return (each.parts & owner.part) != 0 &&
                   each.name == metric.substr(owner.prefix.dotted.size());
        });
        if (leaf == leaves.end()) continue;
        verdict.unit = leaf->unit;
        refine(verdict, meters, owner, static_cast<std::size_t>(leaf - leaves.begin()),
               result.quiet);
        break;
    }
    verdict.passed = holds(expectation, verdict.judged);
    if (verdict.actual && verdict.passed == holds(expectation, verdict.actual))
        verdict.reason.clear();
    return verdict;
}

}  // namespace poolscope::sim
