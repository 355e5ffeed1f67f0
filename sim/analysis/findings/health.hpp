#pragma once

#include <vector>

#include "sim/analysis/findings/evidence.hpp"

namespace poolscope::sim {

/// The one place that decides what, beside a missed bound, keeps a run from being healthy: threads
/// that are stuck, permits that leak, a backlog that grows, and work that is lost. A bound of the
/// user's that speaks of one of these has the last word on it. Where the user has set no goal,
/// every problem among the findings counts too. The findings must be in the result.
std::vector<Objection> objectionsTo(const Evidence& evidence);

}  // namespace poolscope::sim
