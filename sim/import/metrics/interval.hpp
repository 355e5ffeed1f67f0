#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/import/metrics/scrape.hpp"

namespace poolscope::sim::input {

/// What one of Micrometer's timers recorded.
struct Timing {
    double count = 0;
    double seconds = 0;
    /// "min", "p50", ... "max", if it has histogram buckets.
    std::vector<std::pair<std::string, Nanos>> percentiles;
};

/// The time between two scrapes, or from the start of the process to a single one.
class ScrapeInterval {
public:
    using Filter = std::function<bool(const MetricLabels&)>;

    /// One scrape, or two in either order. Throws an InputError if they are not of one process.
    explicit ScrapeInterval(std::span<const Scrape> scrapes);

    [[nodiscard]] const Scrape& last() const { return *last_; }

    /// Nothing if the scrapes do not show it.
    [[nodiscard]] std::optional<double> seconds() const { return seconds_; }

    /// The sum of a gauge's series in the last scrape, if it has any.
    [[nodiscard]] std::optional<double> gauge(std::string_view metric, const Filter& filter) const;

    /// What a counter's series gained.
    [[nodiscard]] double gain(std::string_view metric, const Filter& filter) const;

    [[nodiscard]] Timing timing(const std::string& timer, const Filter& filter) const;

private:
    [[nodiscard]] double gainOf(std::string_view metric, const MetricLabels& labels,
                                double value) const;

    const Scrape* first_ = nullptr;
    const Scrape* last_;
    std::optional<double> seconds_;
};

}  // namespace poolscope::sim::input
