#include "sim/import/metrics/durations.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace poolscope::sim::input {
namespace {

constexpr double kAgreement = 0.1;       ///< Of the buckets' mean with the true one.
constexpr double kMaximumSeconds = 120;  ///< Micrometer's maximum is of about this long.
constexpr double kWidestSigma = 1.6;     ///< One stray maximum must not make a wilder tail.
constexpr std::array kReportedRanks{0.0, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999, 1.0};

struct Bucket {
    double from;
    double to;
    double share;
};

/// Those that hold anything. The last ends at the maximum, if that lies within it.
std::vector<Bucket> bucketsOf(const Timing& timing) {
    std::vector<Bucket> buckets;
    double from = 0;
    double below = 0;
    for (const auto& [bound, count] : timing.atMost) {
        const double to = std::isinf(bound) ? std::max(from, timing.longest) : bound;
        if (count > below) buckets.push_back({from, to, count - below});
        from = to;
        below = std::max(below, count);
    }
    for (Bucket& bucket : buckets) bucket.share /= below;
    if (!buckets.empty() && timing.longest > buckets.back().from)
        buckets.back().to = std::min(buckets.back().to, timing.longest);
    return buckets;
}

Nanos inMicroseconds(double seconds) { return std::llround(seconds * 1e6) * kMicrosecond; }

/// Within a bucket, durations are taken to lie evenly, as Prometheus takes them.
Nanos timeAtRank(const std::vector<Bucket>& buckets, double rank) {
    for (const auto& [from, to, share] : buckets) {
        if (rank <= share) return inMicroseconds(from + (to - from) * rank / share);
        rank -= share;
    }
    return inMicroseconds(buckets.back().to);
}

/// How many standard deviations above their mean the largest of so many normal draws lies.
double reachOf(double draws) {
    constexpr std::array kByPowerOfTen{0.0, 1.28, 2.33, 3.09, 3.72};
    std::size_t power = 0;
    for (; power + 1 < kByPowerOfTen.size() && draws > 3; draws /= 10) ++power;
    return kByPowerOfTen[power];
}

/// The lognormal with the true mean that reaches the maximum about once.
void fitToMaximum(double mean, double longest, double draws, ScrapedDurations& durations) {
    constexpr double kDrawsToReachAMax = 3'000;  ///< Of a distribution given by percentiles.
    const double reach = reachOf(draws);
    const double room = reach * reach - 2 * std::log(longest / mean);
    if (reach == 0) return;
    const double sigma = std::min(reach - std::sqrt(std::max(room, 0.0)), kWidestSigma);
    durations.basis = ScrapedDurations::Basis::Maximum;
    durations.stddev = durations.mean * std::sqrt(std::exp(sigma * sigma) - 1);
    const Nanos median = inMicroseconds(mean * std::exp(-sigma * sigma / 2));
    if (draws > kDrawsToReachAMax && sigma < kWidestSigma && median > 0)
        durations.percentiles = {{0.5, median}, {1, inMicroseconds(longest)}};
}

}  // namespace

ScrapedDurations durationsOf(const Timing& timing, double perSecond) {
    const double mean = std::clamp(timing.seconds / timing.count, 1e-6, kLongestScrapedSeconds);
    ScrapedDurations durations{mean * kSecond, mean * kSecond};
    const std::vector<Bucket> buckets = bucketsOf(timing);
    double evenMean = 0;
    double evenSquares = 0;
    double leastVariance = 0;
    for (const auto& [from, to, share] : buckets) {
        evenMean += share * (from + to) / 2;
        evenSquares += share * (from * from + from * to + to * to) / 3;
        const double away = mean - std::clamp(mean, from, to);
        leastVariance += share * away * away;
    }
    if (std::abs(evenMean - mean) <= kAgreement * mean) {
        durations.basis = ScrapedDurations::Basis::Buckets;
        durations.stddev = std::sqrt(std::max(0.0, evenSquares - evenMean * evenMean)) * kSecond;
        for (const double rank : kReportedRanks)
            durations.percentiles.emplace_back(rank, timeAtRank(buckets, rank));
        return durations;
    }
    if (timing.longest >= mean)
        fitToMaximum(mean, timing.longest, std::min(timing.count, perSecond * kMaximumSeconds),
                     durations);
    if (std::sqrt(leastVariance) * kSecond > durations.stddev) {
        durations.stddev = std::sqrt(leastVariance) * kSecond;
        durations.percentiles.clear();
    }
    return durations;
}

}  // namespace poolscope::sim::input
