#pragma once

#include <string>

#include "sim/analysis/cause.hpp"

namespace poolscope::sim {

/// The pools and resources that enough requests at once would deadlock: each can be used up by
/// tasks that wait, with no timeout, for another of them. A run shows only that it did not happen.
Causes deadlockRisks(const Scenario& scenario);

/// A sentence, or nothing if there are none.
std::string deadlockRiskText(const Scenario& scenario);

}  // namespace poolscope::sim
