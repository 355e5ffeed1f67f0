#pragma once

#include <string>
#include <string_view>

#include "sim/analysis/result.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// What `run` prints for people. A section with nothing to say is left out. `schedule` is the token
/// that was replayed, if any.
std::string textReport(const Scenario& scenario, const Result& result, const Style& style = {},
                       std::string_view schedule = {});

}  // namespace poolscope::sim
