#include "sim/import/metrics/interval.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "sim/support/errors.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kNoBound = std::numeric_limits<double>::infinity();
constexpr double kLongestSeconds = 1e6;

constexpr auto kReportedRanks = std::to_array<std::pair<const char*, double>>({{"min", 0},
                                                                               {"p10", 0.1},
                                                                               {"p25", 0.25},
                                                                               {"p50", 0.5},
                                                                               {"p75", 0.75},
                                                                               {"p90", 0.9},
                                                                               {"p95", 0.95},
                                                                               {"p99", 0.99},
                                                                               {"p999", 0.999},
                                                                               {"max", 1}});

std::optional<double> onlyValue(const Scrape& scrape, std::string_view metric) {
    const Scrape::Series& series = scrape.seriesOf(metric);
    if (series.size() > 1)
        throw InputError(scrape.name +
                         ": these are the metrics of several processes; save the page of one");
    return series.empty() ? std::nullopt : std::optional(series.begin()->second);
}

std::optional<double> uptimeOf(const Scrape& scrape) {
    return onlyValue(scrape, "process_uptime_seconds");
}

[[noreturn]] void failForRestart(const Scrape& first, const Scrape& last) {
    throw InputError(
        fmt::format("{} and {} are not from one run of one process, so their counts cannot be "
                    "compared; give only the later",
                    first.name, last.name));
}

/// Within a bucket, durations are taken to lie evenly, as Prometheus takes them. `counts` has how
/// many were at most each bound.
double secondsAtRank(const std::map<double, double>& counts, double rank, double longest) {
    const double wanted = rank * counts.rbegin()->second;
    double bound = 0;
    double below = 0;
    for (const auto& [next, count] : counts) {
        const double top = next == kNoBound ? std::max(bound, longest) : next;
        if (count >= wanted && count > below)
            return bound + (top - bound) * (wanted - below) / (count - below);
        bound = top;
        below = std::max(below, count);
    }
    return bound;
}

}  // namespace

ScrapeInterval::ScrapeInterval(std::span<const Scrape> scrapes)
    : last_(&scrapes.back()), seconds_(uptimeOf(*last_)) {
    if (scrapes.size() > 1) {
        first_ = &scrapes.front();
        const auto started = [](const Scrape* scrape) {
            return onlyValue(*scrape, "process_start_time_seconds").value_or(0);
        };
        if (std::abs(started(first_) - started(last_)) > 1) failForRestart(*first_, *last_);
        const bool byUptime = uptimeOf(*first_) && uptimeOf(*last_);
        const auto from = byUptime ? uptimeOf(*first_) : first_->stampSeconds;
        const auto to = byUptime ? uptimeOf(*last_) : last_->stampSeconds;
        if (from && from == to)
            throw InputError(
                fmt::format("{} and {} were taken at one moment; take them a minute or more apart",
                            first_->name, last_->name));
        seconds_ = from && to ? std::optional(std::abs(*to - *from)) : std::nullopt;
        if (from && to && *from > *to) std::swap(first_, last_);
    }
    if (!(seconds_ > 0)) seconds_.reset();
}

std::optional<double> ScrapeInterval::gauge(std::string_view metric, const Filter& filter) const {
    std::optional<double> sum;
    for (const auto& [labels, value] : last_->seriesOf(metric))
        if (filter(labels)) sum = sum.value_or(0) + value;
    return sum;
}

double ScrapeInterval::gainOf(std::string_view metric, const MetricLabels& labels,
                              double value) const {
    if (first_ == nullptr) return std::max(value, 0.0);
    const Scrape::Series& earlier = first_->seriesOf(metric);
    const auto found = earlier.find(labels);
    const double gain = value - (found == earlier.end() ? 0 : found->second);
    if (gain < 0) failForRestart(*first_, *last_);
    return gain;
}

double ScrapeInterval::gain(std::string_view metric, const Filter& filter) const {
    double sum = 0;
    for (const auto& [labels, value] : last_->seriesOf(metric))
        if (filter(labels)) sum += gainOf(metric, labels, value);
    return sum;
}

Timing ScrapeInterval::timing(const std::string& timer, const Filter& filter) const {
    Timing timing{gain(timer + "_count", filter), gain(timer + "_sum", filter)};
    std::map<double, double> counts;
    std::map<double, int> series;
    for (const auto& [labels, value] : last_->seriesOf(timer + "_bucket")) {
        const auto le = labels.find("le");
        if (le == labels.end() || !filter(labels)) continue;
        const auto number = parseDecimal(le->second);
        const double bound =
            number ? std::clamp(number->toDouble(), 0.0, kLongestSeconds) : kNoBound;
        counts[bound] += gainOf(timer + "_bucket", labels, value);
        ++series[bound];
    }
    // Only the bounds that all series have can be added up.
    std::erase_if(counts,
                  [&](const auto& bucket) { return series[bucket.first] < series[kNoBound]; });
    if (counts.size() < 2 ||
        !(counts.rbegin()->second > 0 && std::isfinite(counts.rbegin()->second)))
        return timing;
    double longest = 0;
    for (const auto& [labels, value] : last_->seriesOf(timer + "_max"))
        if (filter(labels)) longest = std::clamp(value, longest, kLongestSeconds);
    for (const auto& [name, rank] : kReportedRanks)
        timing.percentiles.emplace_back(
            name, std::llround(secondsAtRank(counts, rank, longest) * 1e6) * kMicrosecond);
    return timing;
}

}  // namespace poolscope::sim::input
