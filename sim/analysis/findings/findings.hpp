#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/analysis/findings/end_state.hpp"
#include "sim/analysis/findings/evidence.hpp"
#include "sim/analysis/result.hpp"

/// The rules that name what went wrong. docs/findings.md states each.
namespace poolscope::sim {

/// Where a finding stands in a chain of causes, which is the order in which they are shown.
enum class Depth : std::uint8_t {
    Stopped,
    Retries,
    Dependency,
    Machine,
    Resource,
    Threads,
    Size,
    Effect
};

using Ranked = std::vector<std::pair<Depth, Finding>>;

constexpr Severity problemIf(bool harmful) { return harmful ? Severity::Problem : Severity::Note; }

inline constexpr std::string_view kDeadlockCause = "the deadlock";
inline constexpr std::string_view kConnectorCause = "the limit on connections";

/// The hint of a finding that only follows from `cause`.
std::string effectHint(const std::string& cause);

/// That hint if there is a `cause`, or else the finding's `own` and a pointer to diagnose.
std::string hintFor(const std::string& cause, const std::string& own);

/// `total` over `count`, with a count of 0 taken for 1.
constexpr double perUnit(double total, std::int64_t count) {
    return total / static_cast<double>(count > 1 ? count : 1);
}

/// `deadlock` and `waits-on-lost-task`, while the tasks that are stuck still exist.
std::vector<Finding> findStuckThreads(const Scenario& scenario, const RunView& view,
                                      const EndState& end);

/// All the findings in order, with those that `result` already holds.
std::vector<Finding> findAll(const Meters& meters, const Symptoms& symptoms, const Result& result);

// A rule that finds the cause of a strain names it in the evidence, for the rules after it.

void findRetryStorm(Evidence& evidence, std::size_t source, Ranked& found);

/// `slow-dependency`, `cpu-saturated`, `pinned` and `resource-saturated`.
void findBottlenecks(Evidence& evidence, Ranked& found);

/// `starved-by-own-pool`, `held-by-long-tasks`, `scheduled-late` and `max-unreachable`.
void findHeldThreads(Evidence& evidence, std::size_t pool, Ranked& found);

void findConnectionLimit(Evidence& evidence, std::size_t index, Ranked& found);

void findThreadExplosion(const Evidence& evidence, std::size_t index, Ranked& found);

/// `overload`, `queue-overflow` and `rejected-while-idle`.
void findOverload(const Evidence& evidence, std::size_t index, Ranked& found);

/// `silent-discard`, `periodic-died`, `cancelled-in-queue`, `stranded`, `rejected-after-shutdown`
/// and `differs-from-java`.
void findPoolFaults(const Evidence& evidence, std::size_t pool, Ranked& found);

/// `never-shrinks`.
void findIdleSurplus(const Evidence& evidence, std::size_t pool, Ranked& found);

/// "Raise corePoolSize", or whatever would give this pool more threads.
std::string moreThreadsText(const Evidence& evidence, std::size_t pool);

}  // namespace poolscope::sim
