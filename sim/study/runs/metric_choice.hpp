#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/metric_names.hpp"

/// Finding a scenario's metrics by name, and which few of them a table shows.
namespace poolscope::sim {

std::optional<std::size_t> findMetric(std::span<const MetricName> metrics, std::string_view name);

/// For finding many. The keys point into `metrics`.
using MetricIndexes = std::map<std::string_view, std::size_t>;
MetricIndexes indexesOf(std::span<const MetricName> metrics);

/// The names of the pools, say, for the group "pools".
std::vector<std::string> membersOf(std::span<const MetricName> metrics, std::string_view group);

/// For a name that a user typed after `flag`, in any case. Throws InputError.
std::size_t requireMetric(std::span<const MetricName> metrics, std::string_view name,
                          std::string_view flag);

struct ShownMetric {
    std::size_t index = 0;
    bool wanted = false;  ///< If not, a table may leave it out where it is 0 throughout.
};

/// Those that the user asked for with --metric, or else those of `expect` and then the `usual`.
/// Throws InputError.
std::vector<ShownMetric> chooseMetrics(std::span<const MetricName> metrics,
                                       std::span<const std::string> asked,
                                       std::span<const Expectation> expect,
                                       std::span<const std::string_view> usual);

}  // namespace poolscope::sim
