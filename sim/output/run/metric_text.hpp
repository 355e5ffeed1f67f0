#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/result.hpp"

namespace poolscope::sim {

/// A metric's value for people: "1,200", "14.4", "3.696 ms", "12.5%", "1,440/s". No value is
/// "none".
std::string metricText(std::optional<double> value, Unit unit);

/// With all of its digits, for telling apart values that round alike.
std::string unroundedText(double value, Unit unit);

/// A verdict's actual value. Where rounding would make a failure look like a pass ("<= 200ms" and
/// "200 ms"), it has as many digits as it takes.
std::string actualText(const Verdict& verdict);

/// "7 completed", "1 rejected": one for each fate that some task met.
std::vector<std::string> fateTexts(const Result& result);

}  // namespace poolscope::sim
