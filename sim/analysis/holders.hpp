#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/result.hpp"

/// Who holds a pool's threads or a resource's permits, and for what.
namespace poolscope::sim {

struct HeldBy {
    const Call* top = nullptr;   ///< The call of its source or timeline entry.
    double share = 0;            ///< Of all the time for which they were held.
    const Call* step = nullptr;  ///< The one that takes most of that time, if it has steps.
    std::string stepKey{};
};

/// For a lack of threads or of permits, the largest first. The shares of sources are measured.
/// Those of their children and steps follow from the scenario's durations and the measured waits.
std::vector<HeldBy> holdersOf(const Scenario& scenario, const Result& result, Cause cause);

/// " scan holds 97% of them, mostly in its call to postgres (sources.scan.steps.0)." Empty if
/// there is only one holder and one step.
std::string holderText(const Scenario& scenario, const Result& result, Cause cause);

/// For each dependency, whether the resource's permits seem to be connections to it. A call to
/// such a one needs the permit, and a call to any other only keeps it from other tasks.
std::vector<bool> ownDependencies(const Scenario& scenario, std::size_t resource);

/// The time below which this part of the draws falls, roughly.
Nanos roughPercentile(const Distribution& distribution, double rank);

}  // namespace poolscope::sim
