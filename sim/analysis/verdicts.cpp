#include "sim/analysis/verdicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "sim/analysis/findings/backlog.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr double kPastAnyBound = std::numeric_limits<double>::infinity();

/// Stands for that in a histogram.
constexpr Nanos kEndless = 2 * limits::kTime;

/// A request is old at this many times the age that its own work takes.
constexpr double kOldAge = 3;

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

void refine(Verdict& verdict, const Meters& meters, const MetricPlace& place, bool quiet) {
    if (verdict.about.role == MetricRole::SuccessRate)
        return judgeSuccess(verdict, meters.tasks.of(place.owner).requests);
    if (!verdict.about.isOnTime() || !verdict.about.limitsHarm) return;
    const MetricRule& rule = metricRules()[place.row];
    const Measures measures(meters, place.owner);
    const Times* times = rule.times(measures);
    judgeTime(verdict, *times, *rule.statistic, quiet,
              times == &measures.tasks.requests.latency ? "request" : "task");
}

}  // namespace

Nanos patienceOf(const Meters& meters, std::size_t source, bool quiet) {
    if (quiet) return -1;
    const TaskTotals& tasks = meters.tasks.ofOrigin(source);
    const Times& latency = tasks.requests.latency;
    const auto twiceTheSlowest = static_cast<Nanos>(2 * percentileOf(latency.samples(), 1));
    if (std::holds_alternative<ClosedLoop>(meters.scenario.sources[source].form))
        return twiceTheSlowest;

    // A growing backlog makes the answers ever slower too, so they cannot measure it. It shows as
    // more old requests than a stable queue holds by chance.
    const double own = meters.waits.ownTime(source);
    const auto started = static_cast<double>(std::max<std::int64_t>(tasks.wait.whole.count(), 1));
    const auto old = static_cast<Nanos>(std::min<double>(kOldAge * own / started, limits::kTime));
    const bool fellBehind =
        isBacklog(static_cast<double>(countAbove(latency.open, old)), tasks.requests.total,
                  meters.waits.ofOrigin(source).total(), own);
    return fellBehind ? std::min(old, twiceTheSlowest) : twiceTheSlowest;
}

Verdict judge(const Expectation& expectation, const Meters& meters, const Result& result) {
    const Bound about(meters.scenario, expectation);
    Verdict verdict{expectation, about.unit, result.value(expectation.metric)};
    verdict.about = about;
    if (const auto place = placeOf(meters.scenario, expectation.metric))
        refine(verdict, meters, *place, result.quiet);
    verdict.passed = holds(expectation, verdict.judged);
    if (verdict.actual && verdict.passed == holds(expectation, verdict.actual))
        verdict.reason.clear();
    return verdict;
}

}  // namespace poolscope::sim
