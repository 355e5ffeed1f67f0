#pragma once

#include <optional>
#include <vector>

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// For each peer, the calls that it serves at once at full speed, if it was seen to slow down past
/// that number as a dependency with such a capacity would.
std::vector<std::optional<int>> fitCapacities(const Recording& recording);

/// What the call would have taken with the peer to itself.
double workOfCall(const RecordedStep& call, std::optional<int> capacity);

}  // namespace poolscope::sim::input
