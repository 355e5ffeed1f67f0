#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/scenario.hpp"

/// The names that `expect` and the studies can ask for. docs/metrics.md defines each.
namespace poolscope::sim {

enum class Unit : std::uint8_t {
    Count,   ///< A whole number.
    Number,  ///< The mean of a count.
    Millis,
    Ratio,  ///< 0 to 1; shown as a percentage.
    PerSecond,
};

/// `pools.api.wait.p99` has the group "pools", the member "api" and the leaf "wait.p99". A member
/// is a user's name, so it may hold dots itself. The whole run's metrics have only a leaf.
struct MetricName {
    std::string dotted;
    std::string_view group;
    std::string member;
    std::string_view leaf;
    Unit unit = Unit::Count;
};

/// Every metric of a scenario in output order: the whole run, then pools, sources and windows.
std::vector<MetricName> metricNames(const Scenario& scenario);

enum class FindingId : std::uint8_t {
    Deadlock,
    WaitsOnLostTask,
    MaxUnreachable,
    RejectedWhileIdle,
    SilentDiscard,
    PeriodicDied,
    CancelledInQueue,
    Stranded,
    NeverShrinks,
    Overload,
    ResourceSaturated,
    CpuSaturated,
    RetryStorm,
    StarvedByOwnPool,
    HeldByLongTasks,
    ThreadExplosion,
    QueueOverflow,
    ScheduledLate,
    RejectedAfterShutdown,
    Pinned,
    DiffersFromJava,
    SlowDependency,
    ConnectionLimit,
};

inline constexpr auto kFindingNames = std::to_array<std::string_view>({"deadlock",
                                                                       "waits-on-lost-task",
                                                                       "max-unreachable",
                                                                       "rejected-while-idle",
                                                                       "silent-discard",
                                                                       "periodic-died",
                                                                       "cancelled-in-queue",
                                                                       "stranded",
                                                                       "never-shrinks",
                                                                       "overload",
                                                                       "resource-saturated",
                                                                       "cpu-saturated",
                                                                       "retry-storm",
                                                                       "starved-by-own-pool",
                                                                       "held-by-long-tasks",
                                                                       "thread-explosion",
                                                                       "queue-overflow",
                                                                       "scheduled-late",
                                                                       "rejected-after-shutdown",
                                                                       "pinned",
                                                                       "differs-from-java",
                                                                       "slow-dependency",
                                                                       "connection-limit"});

/// `findings.ID` counts the findings with that id.
inline constexpr std::string_view kFindingsPrefix = "findings.";

constexpr std::string_view nameOf(FindingId id) {
    return kFindingNames[static_cast<std::size_t>(id)];
}

}  // namespace poolscope::sim
