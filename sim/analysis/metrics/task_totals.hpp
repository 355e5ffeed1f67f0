#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "sim/analysis/metrics/times.hpp"
#include "sim/events/task_record.hpp"

namespace poolscope::sim {

/// What some clients saw. A request counts once, by its last attempt.
struct RequestTotals {
    std::int64_t total = 0;
    std::int64_t succeeded = 0;
    std::int64_t timedOut = 0;
    std::int64_t failed = 0;
    std::int64_t rejected = 0;
    std::int64_t retries = 0;
    std::int64_t inFlight = 0;   ///< Unanswered only because the run ended.
    std::int64_t successes = 0;  ///< For the rate: in a window, those that ended in it.
    Times latency;

    [[nodiscard]] std::int64_t unanswered() const {
        return total - succeeded - timedOut - failed - rejected;
    }
};

/// What became of a set of tasks, and of the requests that they served.
struct TaskTotals {
    std::int64_t completed = 0;
    std::int64_t failed = 0;
    std::int64_t interrupted = 0;
    std::int64_t rejected = 0;
    std::int64_t discarded = 0;
    std::int64_t cancelled = 0;
    std::int64_t drained = 0;
    std::int64_t removed = 0;
    std::int64_t unfinished = 0;
    std::int64_t callerRan = 0;
    std::int64_t completions = 0;  ///< For the rate: in a window, those that ended in it.
    std::optional<Nanos> oldestUnfinished;
    Times wait;
    Times service;
    Times latency;
    RequestTotals requests;

    [[nodiscard]] std::int64_t submitted() const;
    [[nodiscard]] std::int64_t lost() const { return rejected + discarded; }
    void merge(const TaskTotals& other);
};

/// In the order of Fate.
inline constexpr std::array<std::int64_t TaskTotals::*, kFateCount> kFateCounters{
    &TaskTotals::completed, &TaskTotals::failed,    &TaskTotals::interrupted,
    &TaskTotals::rejected,  &TaskTotals::discarded, &TaskTotals::cancelled,
    &TaskTotals::drained,   &TaskTotals::removed,   &TaskTotals::unfinished};

}  // namespace poolscope::sim
