#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/import/spring/environment.hpp"

namespace poolscope::sim::input {

struct UsedKeys {
    std::vector<std::string> names;  ///< All that were looked for.
    std::set<std::string> places;    ///< The origins of the values taken, also by a placeholder.
};

/// A note for each key that bears on a pool and is not used.
std::vector<std::string> notesOnUnusedKeys(const Environment& environment, const UsedKeys& used,
                                           bool virtualThreads);

}  // namespace poolscope::sim::input
