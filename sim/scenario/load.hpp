#pragma once

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// With `factor` times the rate, the clients or the speed of a log. Clients are rounded up, so that
/// headroom is never overstated.
Source withLoad(Source source, double factor);

/// The same for every source, and `load` records it. The timeline and `expect` stay as they are.
Scenario withLoad(Scenario scenario, double factor);

}  // namespace poolscope::sim
