#pragma once

#include <cstddef>
#include <cstdint>

#include "model/runtime/time.hpp"

/// The stated limits. docs/limits.md lists them.
namespace poolscope::sim::limits {

// A file shows these.
inline constexpr std::size_t kScenarioBytes = std::size_t{64} << 20;
inline constexpr std::size_t kLogBytes = std::size_t{512} << 20;
inline constexpr std::size_t kLogRows = 100'000'000;
inline constexpr std::size_t kLogLineBytes = std::size_t{16} << 20;
inline constexpr std::uint64_t kGzipRatio = 500;  ///< Judged once it has given kLogLineBytes.
inline constexpr std::size_t kRecordedNames =
    10'000;                                           ///< Of routes; and of pools, locks and peers.
inline constexpr std::size_t kRecordedTasks = 1'024;  ///< Of one request, as is the next.
inline constexpr std::size_t kRecordedSteps = 20'000;
inline constexpr std::size_t kSpringBytes = std::size_t{1} << 20;
inline constexpr std::size_t kSpringFiles = 100;
inline constexpr std::size_t kYamlDepth = 50;  ///< Also of placeholders and profile expressions.
inline constexpr std::size_t kYamlValues = 200'000;  ///< With every alias expanded.
inline constexpr std::size_t kLogColumns = 20'000;
inline constexpr std::size_t kJsonValues = 8'000'000;
inline constexpr std::size_t kCalls = 2'000'000;  ///< Timeline entries and steps as written.
inline constexpr std::size_t kNameBytes = 1'000;
inline constexpr std::size_t kFaultsShown = 50;
inline constexpr std::size_t kShardBytes = std::size_t{1} << 30;
inline constexpr int kJsonDepth = 64;
inline constexpr int kStepDepth = 16;
inline constexpr std::size_t kPools = 100;
inline constexpr std::size_t kSources = 1'000;
inline constexpr std::size_t kResources = 10'000;  ///< Also dependencies.
inline constexpr std::size_t kOutages = 1'000;
inline constexpr std::size_t kWindows = 100;
inline constexpr std::size_t kAssumptions = 1'000;
inline constexpr double kLeastLoad = 0.001;
inline constexpr double kMostLoad = 1'000'000;
inline constexpr std::int64_t kCount = 1'000'000'000;  ///< Repeats, and a source's arrivals.
inline constexpr int kAttempts = 1'000;
inline constexpr Nanos kTime = kSecond * 3600 * 24 * 365 * 100;  ///< Also the latest clock time.

// A command line shows these.
inline constexpr std::size_t kGridSettings = 100'000;
inline constexpr std::size_t kComparedPolicies = 64;
inline constexpr int kRuns = 10'000;
inline constexpr int kSchedules = 10'000'000;

// Only a run shows these.
inline constexpr std::size_t kLiveThreads = 200'000;
inline constexpr std::size_t kBacklog = 10'000'000;      ///< Tasks, or one dependency's calls.
inline constexpr std::int64_t kExpandedCalls = 500'000;  ///< So that the result can be read again.
inline constexpr std::size_t kExploredTasks = 10'000;
inline constexpr std::size_t kOutcomes = 20'000;
inline constexpr std::size_t kExploredChoices = 1'000'000;
inline constexpr std::int64_t kSeriesRows = 10'000'000;
inline constexpr std::int64_t kEventsAtOneInstant = 10'000'000;
/// Keep-alive timeouts in a row, with no task starting between them.
inline constexpr std::int64_t kIdleWakeUps = 20'000'000;
inline constexpr std::int64_t kPeriodicRuns = 100'000'000;
/// With no `until`: the runs of periodic tasks after the last call and the last arrival.
inline constexpr std::int64_t kUnattendedPeriodicRuns = 100'000;

}  // namespace poolscope::sim::limits
