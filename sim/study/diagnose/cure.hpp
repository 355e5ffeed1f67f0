#pragma once

#include <optional>

#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/remedy.hpp"

namespace poolscope::sim {

/// A cure is sized and confirmed with this much more load, where the service can bear that at all.
inline constexpr int kSparePercent = 10;

/// Finds the least of the remedy that meets the goal on several seeds, adds a tenth to each size,
/// and confirms that on `runs` new seeds. If no amount cures, the experiment shows four times the
/// sizes. Nothing if the scenario cannot have these settings.
std::optional<Experiment> tryRemedy(const Lab& lab, const Remedy& remedy, int runs);

}  // namespace poolscope::sim
