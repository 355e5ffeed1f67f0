#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/output/run/metric_scope.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

enum class Viewpoint : std::uint8_t { Tasks, Clients };

/// A row for each pool, source or window. A column that would tell nothing is left out.
std::string breakdownTable(std::string_view heading, const std::vector<MetricScope>& scopes,
                           Viewpoint viewpoint, const Style& style);

/// Whether the clients' view differs from the pools': some gave up, or not every task is a request.
bool clientsDiffer(const MetricScope& scope);

}  // namespace poolscope::sim
