#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "sim/study/runs/in_order.hpp"
#include "sim/study/runs/summary.hpp"
#include "sim/study/tune/tuning.hpp"

/// Finding out whether a scenario is healthy. A run that reaches a limit is not, and one that
/// proves to be endless throws InputError.
namespace poolscope::sim {

/// Plays the seeds in order, up to the first that fails, or until `abandoned` is set.
Summary playUntilFailure(const Scenario& scenario, Seeds seeds, const Workers& workers,
                         const std::atomic<bool>* abandoned = nullptr);

/// Plays all the seeds.
Summary playInFull(const Scenario& scenario, Seeds seeds, const Workers& workers);

/// What keeps an answer from resting on a short run or a few seeds: one trial with the headroom
/// that was asked for, and one with a little more load, on four times the seeds, and ten times as
/// long if the load is steady. `seeds` are those of the search.
std::vector<StressTest> stressTests(const Scenario& scenario, Seeds seeds, int headroomPercent);

/// The runs up to one that fails the trial. Nothing if it passes.
std::optional<Summary> failureIn(const StressTest& trial, const Scenario& scenario,
                                 const Workers& workers);

/// For a scenario that is healthy on `seeds`: a load at which it still is, in a long run too, and
/// at one percent more is not. Nothing for a scenario without sources.
std::optional<Headroom> headroomOf(const Scenario& scenario, Seeds seeds);

/// The scenario's own, and those that its headroom rests on.
std::vector<Assumption> assumptionsOf(const Answer& answer);

/// The sum of the shares by which expectations are missed. More runs can only raise it.
double distanceFromPassing(const Summary& summary);

}  // namespace poolscope::sim
