#include "sim/import/metrics/interval.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/support/errors.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kNoBound = std::numeric_limits<double>::infinity();
/// No count or sum is larger, so adding them up cannot overflow.
constexpr double kLargest = 1e24;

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

std::optional<double> ScrapeInterval::largest(std::string_view metric) const {
    std::optional<double> most;
    for (const auto& [labels, value] : last_->seriesOf(metric))
        most = std::max(most.value_or(value), value);
    return most;
}

double ScrapeInterval::gainOf(std::string_view metric, const MetricLabels& labels,
                              double value) const {
    if (first_ == nullptr) return std::clamp(value, 0.0, kLargest);
    const Scrape::Series& earlier = first_->seriesOf(metric);
    const auto found = earlier.find(labels);
    const double gain = value - (found == earlier.end() ? 0 : found->second);
    if (gain < 0) failForRestart(*first_, *last_);
    return std::min(gain, kLargest);
}

double ScrapeInterval::gain(std::string_view metric, const Filter& filter) const {
    double sum = 0;
    for (const auto& [labels, value] : last_->seriesOf(metric))
        if (filter(labels)) sum += gainOf(metric, labels, value);
    return sum;
}

std::map<std::string, Timing> ScrapeInterval::timings(
    const std::string& timer, const std::function<std::string(const MetricLabels&)>& group) const {
    std::map<std::string, Timing> all;
    for (const auto& [labels, value] : last_->seriesOf(timer + "_count"))
        all[group(labels)].count += gainOf(timer + "_count", labels, value);
    for (const auto& [labels, value] : last_->seriesOf(timer + "_sum"))
        all[group(labels)].seconds += gainOf(timer + "_sum", labels, value);
    for (const auto& [labels, value] : last_->seriesOf(timer + "_max")) {
        double& longest = all[group(labels)].longest;
        longest = std::clamp(value, longest, kLongestScrapedSeconds);
    }
    std::map<std::pair<std::string, double>, int> series;
    for (const auto& [labels, value] : last_->seriesOf(timer + "_bucket")) {
        if (!labels.contains("le")) continue;
        const auto number = parseDecimal(labelOf(labels, "le"));
        const double bound =
            number ? std::clamp(number->toDouble(), 0.0, kLongestScrapedSeconds) : kNoBound;
        const std::string name = group(labels);
        all[name].atMost[bound] += gainOf(timer + "_bucket", labels, value);
        ++series[{name, bound}];
    }
    // Only the bounds that all series have can be added up.
    for (const auto& [bucket, count] : series)
        if (const auto whole = series.find({bucket.first, kNoBound});
            whole != series.end() && count < whole->second)
            all[bucket.first].atMost.erase(bucket.second);
    return all;
}

}  // namespace poolscope::sim::input
