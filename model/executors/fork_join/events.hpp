#pragma once

#include <cstdint>
#include <string_view>

#include "../../task/task_label.hpp"

/// The decisions that only a ForkJoinPool makes. It also reports Enqueue and Dequeue for every
/// task, where `queued` counts the tasks in all its queues together.
namespace poolscope::event {

/// A worker pushes the task on its own deque. An Enqueue follows.
struct Fork {
    const TaskLabel* task;
};

/// A worker takes the oldest task of another worker's deque. A Dequeue follows.
struct Steal {
    const TaskLabel* task;
    std::string_view victim;
};

enum class JoinAction : std::uint8_t {
    Runs,   ///< The task is still in the worker's own deque, so the worker runs it.
    Helps,  ///< The worker runs a task that was forked by one who stole from it.
    Waits,  ///< There is nothing to run, or the join has a timeout.
};

/// A worker joins `task`, which has not ended.
struct Join {
    const TaskLabel* task;
    JoinAction action;
};

enum class Compensation : std::uint8_t {
    WakesIdle,
    NotNeeded,  ///< Another worker is still active.
    AddsWorker,
    AtLimit,  ///< The spares are used up, so the wait throws RejectedExecutionException.
};

/// A worker is about to wait in a join or a ManagedBlocker. `limit` is parallelism plus spares.
struct Compensate {
    Compensation action;
    int workers;
    int limit;
};

}  // namespace poolscope::event
