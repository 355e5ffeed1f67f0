#pragma once

#include <cstdint>
#include <optional>

#include "sim/scenario/scenario.hpp"

/// The same service under more load, less load, or the same load for longer.
namespace poolscope::sim {

/// A long run is this many times as long as the scenario's own.
inline constexpr int kLongRun = 10;

/// How one run differs from the scenario as it is written.
struct Conditions {
    std::uint64_t seed = 1;
    int percent = 0;  ///< More load, or less if it is negative.
    int length = 1;   ///< Times as long.

    friend auto operator<=>(const Conditions&, const Conditions&) = default;
};

constexpr double factorOf(int percent) { return (100 + percent) / 100.0; }

/// withLoad(), and `expect` follows: a bound on throughput moves with the load, and what only
/// describes this very run, such as a count of completed tasks, is dropped.
Scenario underOtherLoad(Scenario scenario, int percent);

/// Every source keeps one rate, or one number of clients.
bool hasSteadyLoad(const Scenario& scenario);

/// The load going on `times` as long, with `expect` to match. A spike or an outage keeps its place.
/// Nothing if the load cannot go on: a rate ends higher than it began, a log is replayed, the tasks
/// are few, or the timeline controls a pool.
std::optional<Scenario> lengthened(Scenario scenario, double times);

/// Ended early, at about `part` of its length. Nothing unless any stretch of it is like any other.
std::optional<Scenario> shortened(const Scenario& scenario, double part);

}  // namespace poolscope::sim
