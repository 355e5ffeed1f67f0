#pragma once

#include <optional>

#include "sim/analysis/result.hpp"
#include "sim/scenario/scenario.hpp"

/// The same service under more load, less load, or the same load for longer.
namespace poolscope::sim {

/// The search for headroom ends at ten times the load.
inline constexpr int kMostHeadroomPercent = 900;

/// With that much more from every source, or less if `percent` is negative: other rates, another
/// number of clients, another speed of a log. `expect` stays as it is.
Scenario withMoreLoad(Scenario scenario, int percent);

/// The same, and `expect` follows: a bound on throughput moves with the load, and what only
/// describes this very run, such as a count of completed tasks, is dropped.
Scenario underOtherLoad(Scenario scenario, int percent);

/// The steady load going on `times` as long, with `expect` to match. Nothing if the load is not
/// steady: a rate changes, a log is replayed, the tasks are few, or the timeline controls a pool.
std::optional<Scenario> lengthened(Scenario scenario, int times);

/// Whether a backlog grew for as long as a steady load lasted, by more than chance would have it.
/// Such a run may meet its bounds, but only because it ends.
bool fallsBehind(const Scenario& scenario, const Result& result);

}  // namespace poolscope::sim
