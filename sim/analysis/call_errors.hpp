#pragma once

#include <string_view>
#include <vector>

#include "sim/analysis/result.hpp"

namespace poolscope::sim {

/// Counts a call that ended with an exception. `errors` stays in order of first occurrence.
void countCallError(std::vector<CallError>& errors, Nanos now, Verb verb, std::string_view error);

}  // namespace poolscope::sim
