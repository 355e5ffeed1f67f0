#pragma once

#include "sim/scenario/scenario.hpp"

/// What in a scenario depends on the seed.
namespace poolscope::sim {

bool isRandom(const Distribution& distribution);
bool isRandom(const Dependency& dependency);

/// Whether the call, or one inside it, leaves a time, a failure or a leak to chance.
bool drawsAtRandom(const Call& call, const Scenario& scenario);

}  // namespace poolscope::sim
