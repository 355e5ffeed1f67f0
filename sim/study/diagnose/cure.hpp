#pragma once

#include <optional>

#include "sim/study/diagnose/lab.hpp"
#include "sim/study/diagnose/remedy.hpp"

namespace poolscope::sim {

/// A cure is sized and confirmed with this much more load, where the service can bear that at all.
inline constexpr int kSparePercent = 10;

/// Finds the least of the remedy that meets the goal on several seeds, and confirms that on `runs`
/// new seeds and in a long run. If none does, the experiment shows its last choice, if it has any.
std::optional<Experiment> tryRemedy(const Lab& lab, const Remedy& remedy, int runs);

/// Only shows that last choice, where nothing can meet the goal.
std::optional<Experiment> showRemedy(const Lab& lab, const Remedy& remedy);

/// For a goal that is out of reach: the sizes that do as well as no limits would.
std::optional<Experiment> tryClosest(const Lab& lab);

}  // namespace poolscope::sim
