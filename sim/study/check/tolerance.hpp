#pragma once

#include <string_view>

#include "sim/study/check/baseline.hpp"
#include "sim/study/check/check_report.hpp"

namespace poolscope::sim {

/// Whether a metric has moved by more than that share of its stored value, and by enough to matter
/// beside the rest of the stored run: a wait of 0 ms may become one of 20 µs.
bool exceedsTolerance(const Move& move, std::string_view leaf, const Snapshot& stored,
                      double tolerance);

/// A setting that is no number or time exceeds every tolerance.
bool exceedsTolerance(const SettingChange& change, double tolerance);

}  // namespace poolscope::sim
