#pragma once

#include <string>
#include <vector>

#include "sim/study/diagnose/diagnosis.hpp"

namespace poolscope::sim {

/// In words, with the figures of a run that it harmed.
NamedCause namedCause(const Scenario& scenario, const Result& result, Cause cause);

/// Who waits for what, from the pool that loses the most time inward.
std::vector<std::string> chainOfWaits(const Scenario& scenario, const Result& result);

}  // namespace poolscope::sim
