#pragma once

#include <string>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// The token of a schedule in which one thread cuts into another's work, so that the pool has to go
/// back on what it saw. Empty if no single switch of threads does that.
std::string findRace(const Scenario& scenario);

}  // namespace poolscope::sim
