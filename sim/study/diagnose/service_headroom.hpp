#pragma once

#include <optional>

#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {

/// How much load `scenario` bears on a few seeds and in a long run, and what breaks just past that.
/// `spare` is a load, in percent more, that it is known to bear. Nothing without a source.
std::optional<ServiceHeadroom> headroomOf(const Lab& lab, const Scenario& scenario,
                                          std::optional<int> spare);

/// For the lab's own service, which misses its goal. The caller knows what breaks.
std::optional<ServiceHeadroom> shortfallOf(const Lab& lab);

}  // namespace poolscope::sim
