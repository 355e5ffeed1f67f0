#pragma once

#include <string>

#include "sim/analysis/result.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// Where the requests' time went, or the tasks' if there are no requests, largest part first. It is
/// empty if the tasks only queued and ran, which their times already show.
std::string timeSpentText(const Scenario& scenario, const Result& result, const Style& style);

/// A row for the CPUs, and for each resource and dependency that was used.
std::string usageText(const Scenario& scenario, const Result& result, const Style& style);

}  // namespace poolscope::sim
