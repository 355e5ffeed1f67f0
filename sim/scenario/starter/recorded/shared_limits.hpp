#pragma once

#include <string>
#include <vector>

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

struct SharedLimits {
    std::vector<bool> isLimit;  ///< For each of the recording's resources.
    std::vector<std::string> assumes;
};

/// Which resources belong in a scenario. A lock does if every request of some route that takes one
/// at that place takes the very same, and if it is held long enough to matter.
SharedLimits findSharedLimits(const Recording& recording);

}  // namespace poolscope::sim::input
