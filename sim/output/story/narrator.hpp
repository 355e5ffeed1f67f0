#pragma once

#include <string>

#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// What the stamp's thread did in the view's latest event, with the values that it tested: "Queue 2
/// of 2: full." Users' names are in it as typed, unescaped.
std::string sentenceOf(const RunView& view, const Stamp& stamp, const Event& event);

/// False for the bookkeeping that a reader takes for granted, such as a recheck that finds nothing.
bool isNotable(const Event& event);

}  // namespace poolscope::sim
