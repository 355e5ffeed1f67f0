#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "sim/text/text_file.hpp"

namespace poolscope::sim::input {

using MetricLabels = std::map<std::string, std::string, std::less<>>;

/// Empty if there is no such label.
std::string labelOf(const MetricLabels& labels, std::string_view name);

/// One saved page of Prometheus text. Values that are no finite number are left out.
struct Scrape {
    using Series = std::map<MetricLabels, double>;

    std::string name;
    std::map<std::string, Series, std::less<>> metrics;
    std::optional<double> stampSeconds;  ///< If its lines have times.

    /// Empty if there is no such metric.
    [[nodiscard]] const Series& seriesOf(std::string_view metric) const;
};

/// Throws InputError.
Scrape parseScrape(const TextFile& file);

}  // namespace poolscope::sim::input
