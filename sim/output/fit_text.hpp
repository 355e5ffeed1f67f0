#pragma once

#include <string>
#include <vector>

#include "sim/study/fit/fit.hpp"

namespace poolscope::sim {

/// How well a scenario matches the recording that it was made from, as whole lines.
std::string fitText(const RecordedScenario& made, const std::vector<SourceFit>& fits);

}  // namespace poolscope::sim
