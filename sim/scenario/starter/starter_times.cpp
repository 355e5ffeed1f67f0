#include "sim/scenario/starter/starter_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr Nanos kUsualMedian = 20 * kMillisecond;
constexpr int kUsualTail = 10;          ///< p99 over p50.
constexpr double kSigmasToP99 = 2.326;  ///< In a normal distribution.

Nanos p99Of(const DraftTime& time) {
    if (const auto* given =
            time.shape ? std::get_if<LognormalByPercentiles>(&*time.shape) : nullptr)
        return given->p99;
    if (const auto* given = time.shape ? std::get_if<Percentiles>(&*time.shape) : nullptr)
        for (const Percentiles::Point& point : given->points)
            if (point.rank == 0.99) return point.value;
    if (!(time.mean > 0)) return 0;
    const double spread = time.stddev / time.mean;
    const double variance = std::log(1 + spread * spread);
    return roundedTime(time.mean * std::exp(kSigmasToP99 * std::sqrt(variance) - variance / 2));
}

}  // namespace

DraftTime timeOf(const Starter& flags) {
    const Nanos p50 =
        flags.p50.value_or(flags.p99 ? (*flags.p99 + kUsualTail - 1) / kUsualTail : kUsualMedian);
    const Nanos p99 = flags.p99.value_or(std::min(p50, limits::kTime / kUsualTail) * kUsualTail);
    if (p50 <= 0) throw InputError("--p50 and --p99 must be above 0");
    if (p99 < p50)
        throw InputError(
            fmt::format("--p99 ({}) cannot be below --p50 ({})", timeText(p99), timeText(p50)));
    const double sigma =
        std::log(static_cast<double>(p99) / static_cast<double>(p50)) / kSigmasToP99;
    const double mean = static_cast<double>(p50) * std::exp(sigma * sigma / 2);
    return {mean, mean * std::sqrt(std::exp(sigma * sigma) - 1), LognormalByPercentiles{p50, p99}};
}

DraftTime timeOf(const ScrapedDurations& durations) {
    Percentiles shape;
    for (const auto& [rank, time] : durations.percentiles)
        shape.points.push_back({rank, roundedTime(static_cast<double>(time))});
    if (shape.points.empty()) return {durations.mean, durations.stddev};
    return {durations.mean, durations.stddev, shape};
}

Nanos p99Of(const std::vector<DraftSource>& sources) {
    constexpr double kTooFewToCount = 0.005;
    std::vector<Nanos> each;
    double rate = 0;
    for (const DraftSource& source : sources) {
        each.push_back(-p99Of(*source.steps[0].time));
        rate += source.rate;
    }
    double slower = 0;
    for (const std::size_t i : ranking(each))
        if ((slower += sources[i].rate) >= kTooFewToCount * rate) return -each[i];
    return 0;
}

Nanos lengthFor(const std::vector<DraftSource>& sources, bool given) {
    constexpr double kFewestRequests = 1'000;
    constexpr double kMostRequests = 1'000'000;
    constexpr double kDurationsToSettle = 100;
    double rate = 0;
    double seconds = 60;
    for (const DraftSource& source : sources) {
        rate += source.rate;
        if (!given)
            seconds = std::max(seconds, kDurationsToSettle * source.steps[0].time->mean / kSecond);
    }
    if (!(rate > 0) || (given && !(rate >= 1 / kFewestRequests && rate <= kMostRequests)))
        throw InputError("--rate must be from 0.001 to 1000000 requests a second");
    rate = std::clamp(rate, 1 / kFewestRequests, kMostRequests);
    return static_cast<Nanos>(
               std::ceil(std::clamp(seconds, kFewestRequests / rate, kMostRequests / rate))) *
           kSecond;
}

}  // namespace poolscope::sim::input
