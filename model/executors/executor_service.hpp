#pragma once

#include <utility>
#include <vector>

#include "../pool/pool_stats.hpp"
#include "../task/future_task.hpp"

namespace poolscope {

/// What a task says of a wait that it is about to make.
struct Blocking {
    bool managed = false;             ///< It goes through a ManagedBlocker.
    bool pinned = false;              ///< A virtual thread keeps its carrier during it.
    const TaskLabel* task = nullptr;  ///< The task that waits.
};

/// Java's ExecutorService: what every kind of pool can do. A pool must outlive its threads.
template <Runtime R>
class ExecutorService {
public:
    ExecutorService() = default;
    ExecutorService(const ExecutorService&) = delete;
    ExecutorService& operator=(const ExecutorService&) = delete;
    virtual ~ExecutorService() = default;

    /// Its owner calls this once, as soon as threads can be made.
    virtual Error start() { return Error::None; }

    /// Also `submit`, for a task that is a future.
    virtual Error execute(const TaskRef<R>& task) = 0;

    virtual void shutdown() = 0;
    /// Also interrupts every worker, and gives back the tasks that will not run.
    virtual std::vector<TaskRef<R>> shutdownNow() = 0;
    /// Ready once the pool has terminated.
    virtual Wake awaitTermination(Nanos deadline) = 0;
    [[nodiscard]] virtual PoolStats stats() = 0;
    /// For a report and not for a decision: it reads with R::peek().
    [[nodiscard]] virtual bool isTerminated() const = 0;

    /// Cancels a task that was given to this pool.
    virtual bool cancel(FutureTask<R>& task, bool interrupt) { return task.cancel(interrupt); }

    /// Shuts down and waits for the end. An interrupt turns it into shutdownNow(), and stays set.
    void close() {
        shutdown();
        bool interrupted = false;
        while (awaitTermination(kForever) == Wake::Interrupted) {
            if (!std::exchange(interrupted, true)) shutdownNow();
        }
        if (interrupted) R::interrupt(R::self());
    }

    // The rest is called only by one of the pool's own threads, from inside a task.

    /// Comes before any wait. After an error the task neither waits nor calls endBlocking().
    virtual Error beginBlocking(Blocking /*how*/) { return Error::None; }
    /// Comes after that wait, however it ended. It may wait itself, and keeps the interrupt flag.
    virtual void endBlocking(Blocking /*how*/) {}

    /// Comes before the wait for a task of this same pool, and may run that task or others. True
    /// if whatever wait is still needed counts as managed.
    virtual bool helpJoin(FutureTask<R>& /*task*/, bool /*timed*/) { return false; }
};

}  // namespace poolscope
