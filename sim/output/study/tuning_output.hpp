#pragma once

#include <string>
#include <vector>

#include "sim/study/tune/tuning.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// The answer, the evidence for it, and the Java to paste; or else the closest miss.
std::string tuningText(const Tuning& tuning, const Style& style = {});

/// Why the setting fails, a line for each reason.
std::vector<std::string> missTexts(const Summary& summary);

std::string tuningJson(const Tuning& tuning);

}  // namespace poolscope::sim
