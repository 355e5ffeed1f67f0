#pragma once

#include <string>

#include "sim/study/grid/variants.hpp"
#include "sim/study/tune/tuning.hpp"

namespace poolscope::sim {

inline constexpr const char* kFewestThreads = "threads";

/// Finds the cheapest setting that meets `expect` on `runs` seeds, and then on as many others, and
/// then passes stressTests().
/// `minimize` is kFewestThreads, a metric or a varied key. The answer is the one that trying every
/// setting would give: only settings that are known to cost more go untried. Throws InputError.
Tuning tune(const Variants& variants, int runs, const std::string& minimize, const Workers& workers,
            int headroomPercent = 0);

}  // namespace poolscope::sim
