#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "../runtime/time.hpp"
#include "../task/task_label.hpp"
#include "run_state.hpp"

/// What a pool reports to its hooks: each decision, with the values that it tested. An event is
/// reported by the thread that caused it, and its pointers are valid only during the report.
namespace poolscope::event {

/// The first question of `execute`. With `workers < core` it tries to add a core worker.
struct CoreTest {
    const TaskLabel* task;
    int workers;
    int core;
};

/// The task is in the queue, which now holds `queued`.
struct Enqueue {
    const TaskLabel* task;
    std::size_t queued;
};

/// A synchronous queue passed the task to a worker without holding it.
struct Handoff {
    const TaskLabel* task;
};

enum class OfferRefusal : std::uint8_t {
    NotRunning,  ///< The pool is shut down, so the queue was not asked.
    Full,
    NoTaker,        ///< No worker waits at the synchronous queue.
    PrefersThread,  ///< Tomcat's queue declines while the pool can still grow.
};

/// The second question of `execute` was answered with no.
struct OfferRefused {
    const TaskLabel* task;
    OfferRefusal cause;
    std::size_t queued;
    std::size_t capacity;  ///< SIZE_MAX if the queue is unbounded.
};

enum class RecheckResult : std::uint8_t {
    Stays,
    TakenBack,  ///< The pool was shut down meanwhile, so the task is rejected after all.
    Rescue,     ///< No worker is left, so one is added for the queue.
};

/// The second look at the pool, after a task was queued.
struct Recheck {
    const TaskLabel* task;
    RecheckResult result;
    RunState state;
    int workers;
};

/// Why a worker is wanted. The worker itself does not remember it.
enum class WorkerReason : std::uint8_t {
    Core,
    Extra,
    Rescue,
    Replacement,
    Prestart,
    Resize,
    Signal,   ///< Work has come to a ForkJoinPool that is below its parallelism.
    Spare,    ///< It stands in for a worker that waits.
    PerTask,  ///< The pool starts a thread for each task.
};

/// Otherwise the maximum bounds it.
constexpr bool isBoundedByCore(WorkerReason reason) {
    return reason == WorkerReason::Core || reason == WorkerReason::Prestart ||
           reason == WorkerReason::Resize;
}

/// A worker's thread was started. `workers` is the count that was tested against `limit`.
struct WorkerAdded {
    std::string_view worker;
    const TaskLabel* task;  ///< Its first task, if it has one.
    WorkerReason reason;
    int workers;
    int limit;
};

enum class WorkerRefusal : std::uint8_t {
    AtLimit,
    ShutDown,
    TooLate,       ///< The pool was shut down after the place was claimed, so that is given back.
    NoThread,      ///< The thread factory gave none.
    OutOfThreads,  ///< The thread could not be started.
};

struct WorkerRefused {
    const TaskLabel* task;  ///< The first task that it would have had, if any.
    WorkerReason reason;
    WorkerRefusal cause;
    int workers;
    int limit;
};

/// The rejection policy is called.
struct Reject {
    const TaskLabel* task;
};

/// A policy drops this task without an error.
struct Discard {
    const TaskLabel* task;
};

/// The block policy makes the caller wait for room.
struct Block {
    const TaskLabel* task;
};

/// A worker turns to the queue. It is idle until its Dequeue, KeepAliveTimeout or FetchInterrupted.
struct Fetch {
    int workers;
    int core;
    Nanos timeout;  ///< The keep-alive time, or kForever for an untimed wait.
};

enum class DequeueCause : std::uint8_t {
    Taken,      ///< By a worker, to run it.
    Oldest,     ///< By the discardOldest policy.
    Removed,    ///< By remove().
    TakenBack,  ///< By the recheck after queueing.
    Cancelled,  ///< By purge(), or by one of a scheduled pool's policies.
    Drained,    ///< By shutdownNow().
};

/// The task has left the queue, which now holds `queued`.
struct Dequeue {
    const TaskLabel* task;
    DequeueCause cause;
    std::size_t queued;
};

/// A timed fetch found nothing. The worker retires unless the pool needs it by now.
struct KeepAliveTimeout {};

/// An interrupt ended a fetch. The worker looks at the pool's state and sizes again.
struct FetchInterrupted {};

enum class RetireCause : std::uint8_t { KeepAlive, AboveMaximum, Shutdown, Stop, Threw, TaskDone };

/// A worker has left the pool. `workers` is the count that it saw, itself included.
struct Retire {
    RetireCause cause;
    int workers;
    int core;
    int maximum;
};

enum class InterruptCause : std::uint8_t {
    Shutdown,
    Stop,
    Reconfigure,
    Termination,  ///< One link of the chain of interrupts that ends the pool.
    Cancel,
};

struct Interrupt {
    std::string_view target;
    InterruptCause cause;
};

struct StateChange {
    RunState from;
    RunState to;
};

/// A setter was called. These are the settings from now on.
struct Configure {
    int core;
    int maximum;
    Nanos keepAlive;
    bool allowCoreTimeOut;
};

/// A pool's connector turns a request away: `open` connections and `waiting` requests are its
/// limits.
struct ConnectionRefused {
    static constexpr std::string_view kName = "connection_refused";
    const TaskLabel* task;
    int open;
    int waiting;
};

}  // namespace poolscope::event
