#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "model/runtime/time.hpp"
#include "sim/import/metrics/scrape.hpp"

namespace poolscope::sim::input {

/// What one of Micrometer's timers recorded.
struct Timing {
    double count = 0;
    double seconds = 0;
    double longest = 0;               ///< Of the last few minutes, or 0.
    std::map<double, double> atMost;  ///< How many took up to each bound, if it has buckets.
};

inline constexpr double kLongestScrapedSeconds = 1e6;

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

    /// The largest of them. With a second connector, as for the actuator, that is the service's.
    [[nodiscard]] std::optional<double> largest(std::string_view metric) const;

    /// What a counter's series gained.
    [[nodiscard]] double gain(std::string_view metric, const Filter& filter) const;

    /// A timer's series, added up by the name that `group` gives each.
    [[nodiscard]] std::map<std::string, Timing> timings(
        const std::string& timer,
        const std::function<std::string(const MetricLabels&)>& group) const;

private:
    [[nodiscard]] double gainOf(std::string_view metric, const MetricLabels& labels,
                                double value) const;

    const Scrape* first_ = nullptr;
    const Scrape* last_;
    std::optional<double> seconds_;
};

}  // namespace poolscope::sim::input
