#pragma once

#include <vector>

#include "sim/study/diagnose/blame.hpp"

namespace poolscope::sim {

/// Tries the settings, the changes of code and the hardware that might ease what is to blame for
/// `failing`. The cures come first, and the best of each kind has its headroom. `alongside` is
/// other work to share the workers with.
std::vector<Experiment> tryChanges(const Lab& lab, const Observation& failing, const Blame& blame,
                                   int runs, const Workers& workers,
                                   const std::function<void()>& alongside);

}  // namespace poolscope::sim
