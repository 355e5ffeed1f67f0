#pragma once

#include <cstddef>

#include "sim/scenario/metric_names.hpp"

/// An expectation may set a goal, `latency.p99 <= 300ms`, or describe a run, `tasks.rejected = 3`.
namespace poolscope::sim {

/// What an expectation is about, from the table of metrics. `findings.ID` is a count of harm.
struct Bound {
    Bound() = default;
    Bound(const Scenario& scenario, const Expectation& expectation);

    Unit unit = Unit::Count;
    MetricRole role = MetricRole::Harm;
    MetricParts part = kOfRun;
    std::size_t index = 0;  ///< Of the pool, source, resource or dependency.
    std::size_t span = 0;   ///< 0 is the whole run, and the windows follow.

    /// It bounds waits, losses, findings or threads from above, or successes from below. So it
    /// still means something under another load.
    bool limitsHarm = false;
    /// It holds only if something goes wrong, as in a scenario that is written to show a fault.
    bool demandsHarm = false;

    [[nodiscard]] bool isOnTime() const {
        return role == MetricRole::Wait || role == MetricRole::Service ||
               role == MetricRole::Latency;
    }
};

/// `<`, `<=`, or `= 0`.
bool isUpperBound(const Expectation& expectation);

/// Whether `expect` is the user's word on what a healthy run is. Not if it is empty, describes
/// trouble, or was chosen by diagnose.
bool setsGoal(const Scenario& scenario);

}  // namespace poolscope::sim
