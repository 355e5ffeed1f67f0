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

/// The rules that name what went wrong. docs/verdicts.md states each.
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
    Work,
    Effect,
    Aside,  ///< It explains nothing else in the run.
};

using Ranked = std::vector<std::pair<Depth, Finding>>;

/// A delay from which a wait is worth a note.
inline constexpr double kNotableDelay = 1;

constexpr Severity problemIf(bool harmful) { return harmful ? Severity::Problem : Severity::Note; }

/// Marks the finding as the effect of what its `congestion` follows from, and gives it a hint that
/// says so. If that follows from nothing, its own hint gets a pointer to diagnose.
Finding traced(const Evidence& evidence, const Congestion& congestion, Finding finding);

/// The hint of a finding that seems only to follow from `cause`.
std::string effectHint(const Evidence& evidence, Cause cause);

/// `deadlock` and `waits-on-lost-task`, while the tasks that are stuck still exist.
std::vector<Finding> findStuckThreads(const Scenario& scenario, const RunView& view,
                                      const Symptoms& symptoms, const EndState& end);

/// All the findings in order, with those that the result already holds.
std::vector<Finding> findAll(Evidence& evidence);

// A rule that finds the cause of some congestion names it in the evidence, for the rules after it.

void findLeaks(Evidence& evidence, Ranked& found);

void findRetryStorms(Evidence& evidence, Ranked& found);

/// `pinned` and `cpu-saturated`.
void findMachineLimits(Evidence& evidence, Ranked& found);

/// `resource-saturated` and `lock-contended`.
void findPermitShortages(const Evidence& evidence, Ranked& found);

/// `slow-dependency` and `dependency-saturated`.
void findDependencyFaults(const Evidence& evidence, Ranked& found);

/// `outlasts-timeout`.
void findShortTimeouts(const Evidence& evidence, Ranked& found);

/// `starved-by-own-pool`, `held-by-long-tasks`, `scheduled-late` and `max-unreachable`.
void findHeldThreads(Evidence& evidence, std::size_t pool, Ranked& found);

void findConnectionLimit(Evidence& evidence, std::size_t index, Ranked& found);

void findThreadExplosion(Evidence& evidence, std::size_t index, Ranked& found);

/// `overload`, `queue-overflow` and `rejected-while-idle`.
void findOverload(const Evidence& evidence, std::size_t index, Ranked& found);

/// `silent-discard`, `periodic-died`, `cancelled-in-queue`, `stranded`, `rejected-after-shutdown`
/// and `differs-from-java`.
void findPoolFaults(const Evidence& evidence, std::size_t pool, Ranked& found);

/// `never-shrinks`.
void findIdleSurplus(const Evidence& evidence, std::size_t pool, Ranked& found);

/// For how much of the time nothing of it was free: "98%".
std::string fullText(const Evidence& evidence, const CapacityView& capacity);

/// "Raise corePoolSize", or whatever would give this pool more threads.
std::string moreThreadsText(const Evidence& evidence, std::size_t pool);

}  // namespace poolscope::sim
