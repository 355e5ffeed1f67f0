#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/walk.hpp"

namespace poolscope::sim {

/// "pools.api", or "pool" if that is the only one.
std::string poolKey(const Scenario& scenario, std::size_t pool);

/// The steps that a task takes while it holds a permit of the resource.
std::vector<const Call*> stepsWhileHolding(const Scenario& scenario, std::size_t resource);

}  // namespace poolscope::sim
