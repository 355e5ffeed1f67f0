#pragma once

#include <optional>

#include "sim/study/runs/in_order.hpp"
#include "sim/study/runs/load.hpp"
#include "sim/study/tune/tuning.hpp"

namespace poolscope::sim {

/// For a scenario that passes on `seeds`: a load at which it still does, and at one percent more
/// does not. Nothing for a scenario without sources.
std::optional<Headroom> findHeadroom(const Scenario& scenario, Seeds seeds, const Workers& workers);

}  // namespace poolscope::sim
