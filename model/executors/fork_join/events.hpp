#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <variant>

#include "../../task/task_label.hpp"

/// The decisions that only a ForkJoinPool makes. It also reports Enqueue and Dequeue for every
/// task, where `queued` counts the tasks in all its queues together.
namespace poolscope::event {

/// A worker pushes the task on its own deque. An Enqueue follows.
struct Fork {
    static constexpr std::string_view kName = "fork";
    const TaskLabel* task;

    void describe(auto& out) const { out.task(task); }
};

/// A worker takes the oldest task of another worker's deque. A Dequeue follows.
struct Steal {
    static constexpr std::string_view kName = "steal";
    const TaskLabel* task;
    std::string_view victim;

    void describe(auto& out) const { out.task(task).text("victim", victim); }
};

enum class JoinAction : std::uint8_t {
    Runs,   ///< The task is still in the worker's own deque, so the worker runs it.
    Helps,  ///< The worker runs a task that was forked by one who stole from it.
    Waits,  ///< There is nothing to run, or the join has a timeout.
};

/// A worker joins `task`, which has not ended.
struct Join {
    static constexpr std::string_view kName = "join";
    const TaskLabel* task;
    JoinAction action;

    void describe(auto& out) const {
        constexpr std::array kActions{"runs", "helps", "waits"};
        out.task(task).word("action", kActions[static_cast<std::size_t>(action)]);
    }
};

enum class Compensation : std::uint8_t {
    WakesIdle,
    NotNeeded,  ///< Another worker is still active.
    AddsWorker,
    AtLimit,  ///< The spares are used up, so the wait throws RejectedExecutionException.
};

/// A worker is about to wait in a join or a ManagedBlocker. `limit` is parallelism plus spares.
struct Compensate {
    static constexpr std::string_view kName = "compensate";
    Compensation action;
    int workers;
    int limit;

    void describe(auto& out) const {
        constexpr std::array kActions{"wakes_idle", "not_needed", "adds_worker", "at_limit"};
        out.word("action", kActions[static_cast<std::size_t>(action)]);
        out.number("workers", workers).number("limit", limit);
    }
};

using ForkJoinEvents = std::variant<Fork, Steal, Join, Compensate>;

}  // namespace poolscope::event
