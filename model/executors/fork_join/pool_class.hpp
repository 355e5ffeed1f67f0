#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <unordered_map>
#include <utility>
#include <vector>

#include "../single_lock_executor.hpp"
#include "events.hpp"
#include "work_queues.hpp"

namespace poolscope {

struct ForkJoinSettings {
    int parallelism = 1;
    int maximumSpares = 256;  ///< The workers that compensation may add beyond the parallelism.
    bool asyncMode = false;   ///< A worker takes its own tasks oldest first.
    Nanos keepAlive = 60 * kSecond;
};

/// Java 17's ForkJoinPool. Include fork_join_pool.hpp, which adds the methods' definitions.
///
/// A worker is active unless it is idle, or waits in a join or a ManagedBlocker. New work wakes or
/// adds a worker while fewer than `parallelism` are active. The pool knows nothing of other waits.
///
/// It makes Java's decisions, but under one lock where Java has lock-free deques.
template <Runtime R, class Hooks>
class ForkJoinPool final : public SingleLockExecutor<R, Hooks> {
public:
    using Task = TaskRef<R>;

    /// How deep tasks may nest on one worker's stack. A join past that waits instead.
    static constexpr std::size_t kMostNestedTasks = 32;

    ForkJoinPool(const ForkJoinSettings& settings, Hooks hooks)
        : Base(std::move(hooks)), settings_(settings) {}

    // fork_join_pool.hpp

    /// In one of its own workers this is `fork`, which a shutdown does not stop.
    Error execute(const Task& task) override;
    /// A ForkJoinTask is never interrupted.
    bool cancel(FutureTask<R>& task, bool /*interrupt*/) override { return task.cancel(false); }
    void shutdown() override;
    /// Cancels the queued tasks, and so gives none back.
    std::vector<Task> shutdownNow() override;
    [[nodiscard]] PoolStats stats() override;

    // joining.hpp

    bool helpJoin(FutureTask<R>& task, bool timed) override;
    Error beginBlocking(Blocking how) override;
    void endBlocking(Blocking how) override;

private:
    using Base = SingleLockExecutor<R, Hooks>;
    using Base::hooks;
    using Base::mutex;
    using Base::state;
    using Lock = typename Base::Lock;

    struct Worker;
    using Queues = WorkQueues<R, Worker>;
    using Queue = typename Queues::Queue;
    using Workers = std::list<Worker>;
    struct Nothing {};
    using IdleWorkers = WaitLine<R, Nothing>;

    struct Running {
        Task task;
        Queue* source;  ///< Where it, or the task that led to it, was stolen from.
    };

    struct Worker {
        Queue queue;
        std::vector<Running> running;  ///< The innermost is last.
        Queue* source = nullptr;       ///< Of the outermost. It is tried first for the next.
        std::shared_ptr<typename R::Thread> thread;
    };

    // All of these need the lock. Those that are given it may release it for a while.

    // fork_join_pool.hpp
    Worker* currentWorker();
    void cancelOldest(Queue& queue, Lock& lock);
    [[nodiscard]] bool isFinished() const;
    void finishIfDone(Lock& lock);

    // workers.hpp
    Error signalWork(Lock& lock);
    void wakeIdleWorker();
    Error createWorker(event::WorkerReason reason, int limit, Lock& lock);
    Ending runWorker(typename Workers::iterator worker);
    bool scan(Worker& worker, Lock& lock);
    void steal(Worker& worker, Queue& queue);
    void take(Worker& worker, Task task, Queue* source);
    void runTaken(Worker& worker, Lock& lock);
    bool awaitWork(bool& fetching);
    void deregisterWorker(typename Workers::iterator worker, event::RetireCause cause, Lock& lock);

    // joining.hpp
    [[nodiscard]] static bool hasStolenFrom(const Queue& thief, const Queue& victim);
    [[nodiscard]] event::Compensation compensation() const;
    [[nodiscard]] int mostWorkers() const {
        return settings_.parallelism + settings_.maximumSpares;
    }

    ForkJoinSettings settings_;

    // The lock guards the rest.
    Queues queues_;
    Queue submissions_;
    Workers workers_;  ///< In the order in which they were made.
    std::unordered_map<const typename R::Thread*, Worker*> byThread_;
    IdleWorkers idle_;
    int total_ = 0;  ///< Counts a worker from the decision to add it.
    int active_ = 0;
    std::size_t busy_ = 0;  ///< The workers that are in a task.
    std::size_t largestPoolSize_ = 0;
    std::uint64_t taskCount_ = 0;
    std::uint64_t completedTasks_ = 0;
};

}  // namespace poolscope
