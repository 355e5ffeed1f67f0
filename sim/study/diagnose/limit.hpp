#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/analysis/result.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// Something that may hold a service back, and that an experiment can take away altogether.
struct Limit {
    /// Where several would each do, the earlier is the root cause, up to `Queue`: what the service
    /// would bear but for an event or a habit is not a lack of room. From `Queue` on, a setting
    /// gives more of it.
    enum class Kind : std::uint8_t {
        Shutdown,
        Retries,
        Outage,
        Dependency,  ///< Its usual latency and failures.
        Pinning,
        Queue,
        Resource,
        Cpus,
        Carriers,
        Connections,
        MachineThreads,
        Threads,
    };

    Kind kind = Kind::Threads;
    std::size_t index = 0;  ///< Of its pool, source, dependency or resource.

    [[nodiscard]] bool isRoom() const { return kind >= Kind::Queue; }
    friend auto operator<=>(const Limit&, const Limit&) = default;
};

using Limits = std::vector<Limit>;

/// The limits that some task met in this run, in their order. Never a `Dependency`, since every
/// call meets that.
Limits limitsMet(const Scenario& scenario, const Result& result);

/// Every limit on room that the scenario has, its shutdowns and its pinning.
Limits allLimits(const Scenario& scenario);

Scenario without(Scenario scenario, std::span<const Limit> limits);

/// The time that tasks spent neither working nor in calls to a dependency.
double timeLost(const TimeSpent& time);

/// The pool whose tasks lost the most of it.
std::size_t poolLosingMost(const Result& result);

}  // namespace poolscope::sim
