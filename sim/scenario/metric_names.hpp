#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/support/name_in.hpp"

/// The names that `expect` and the studies can ask for. docs/metrics.md defines each.
namespace poolscope::sim {

enum class Unit : std::uint8_t {
    Count,   ///< A whole number.
    Number,  ///< The mean of a count.
    Millis,
    Ratio,  ///< 0 to 1; shown as a percentage.
    PerSecond,
};

/// What a metric means to someone who judges a run.
enum class MetricRole : std::uint8_t {
    Neutral,  ///< Neither good nor bad.
    Done,     ///< A count of work that ended well.
    SuccessRate,
    Throughput,
    Wait,
    Service,
    Latency,
    Refused,  ///< Work that was rejected or dropped.
    Failed,   ///< Work that threw, or was cut short.
    Leaked,
    Queued,  ///< A number of waiting tasks, which a longer run does not add to.
    Harm,    ///< Any other figure that is best at 0.
    Size,    ///< A number of threads or calls at once, which a longer run does not add to.
    Cost,    ///< Any other figure of what the service takes up.
};

constexpr bool isCost(MetricRole role) {
    return role == MetricRole::Size || role == MetricRole::Cost;
}

constexpr bool isLevel(MetricRole role) {
    return role == MetricRole::Queued || role == MetricRole::Size;
}

/// A set of the kinds of thing that have metrics. A window has those of the run.
using MetricParts = unsigned;
inline constexpr MetricParts kOfRun = 1;
inline constexpr MetricParts kOfPool = 2;
inline constexpr MetricParts kOfSource = 4;
inline constexpr MetricParts kOfResource = 8;
inline constexpr MetricParts kOfDependency = 16;

struct Statistic {
    enum class Kind : std::uint8_t { Count, Mean, Percentile };

    std::string_view name;
    Kind kind = Kind::Percentile;
    double rank = 0;  ///< Of a percentile, 0 to 1.
};

inline constexpr auto kStatistics = std::to_array<Statistic>({
    {"count", Statistic::Kind::Count},
    {"mean", Statistic::Kind::Mean},
    {.name = "p50", .rank = 0.5},
    {.name = "p90", .rank = 0.9},
    {.name = "p95", .rank = 0.95},
    {.name = "p99", .rank = 0.99},
    {.name = "p999", .rank = 0.999},
    {.name = "max", .rank = 1},
});

inline constexpr std::string_view kSuccessRate = "requests.successRate";

/// A row of the table in metric_table.hpp, without its value.
struct MetricLeaf {
    std::string name;
    Unit unit = Unit::Count;
    MetricRole role = MetricRole::Neutral;
    MetricParts parts = 0;
    bool usual = false;
};

const std::vector<MetricLeaf>& metricLeaves();

/// `pools.api.wait.p99` has the group "pools", the member "api" and the leaf "wait.p99". A member
/// is a user's name, so it may hold dots itself. The whole run's metrics have only a leaf.
struct MetricName {
    std::string dotted;
    std::string_view group;
    std::string member;
    std::string_view leaf;
    Unit unit = Unit::Count;
    std::string window{};  ///< Only of a pool or source within one: `windows.W.pools.api.wait.p99`.
    bool usual = false;    ///< Studies show it unasked. Only the whole run's are.
};

/// The run or one of its parts, during one span of time.
struct MetricOwner {
    MetricParts part = kOfRun;
    std::size_t index = 0;  ///< Of the pool, source, resource or dependency.
    std::size_t span = 0;   ///< 0 is the run after its warm-up, and the windows follow.
    MetricName prefix{};    ///< What the names of its metrics share.

    [[nodiscard]] MetricName nameOf(const MetricLeaf& leaf) const;
};

/// In output order: the whole run, pools, sources, each window with its pools and sources,
/// resources and dependencies.
std::vector<MetricOwner> metricOwners(const Scenario& scenario);

/// Every metric of each of those.
std::vector<MetricName> metricNames(const Scenario& scenario);

/// Where a metric stands in the table.
struct MetricPlace {
    MetricOwner owner;
    std::size_t row = 0;

    [[nodiscard]] const MetricLeaf& leaf() const { return metricLeaves()[row]; }
};

/// Nothing for `findings.ID`, or a name that the scenario does not have.
std::optional<MetricPlace> placeOf(const Scenario& scenario, std::string_view metric);

/// Of a name such as "queue.peak". Neutral if there is none such.
MetricRole roleOfLeaf(std::string_view leaf);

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
    PermitLeak,
    LockContended,
    DependencySaturated,
    OutlastsTimeout,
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
                                                                       "connection-limit",
                                                                       "permit-leak",
                                                                       "lock-contended",
                                                                       "dependency-saturated",
                                                                       "outlasts-timeout"});

/// `findings.ID` counts the findings with that id.
inline constexpr std::string_view kFindingsPrefix = "findings.";

constexpr std::string_view nameOf(FindingId id) { return nameIn(kFindingNames, id); }

/// "findings.deadlock".
inline std::string findingMetric(FindingId id) {
    return std::string(kFindingsPrefix).append(nameOf(id));
}

}  // namespace poolscope::sim
