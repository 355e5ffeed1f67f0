#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "../executors/executor_service.hpp"
#include "../queue/buffered_queue.hpp"
#include "../runtime/condition.hpp"
#include "events.hpp"
#include "pool_settings.hpp"
#include "pool_stats.hpp"
#include "run_state.hpp"
#include "worker.hpp"

namespace poolscope {

/// A pool's answer to a task, or to the wish for another worker.
enum class Admission : std::uint8_t { Accepted, Refused, OutOfThreads };

constexpr Error errorOf(Admission admission) {
    if (admission == Admission::Accepted) return Error::None;
    return admission == Admission::Refused ? Error::Rejected : Error::OutOfThreads;
}

/// Java's ThreadPoolExecutor. Include thread_pool.hpp, which adds the methods' definitions.
///
/// `Hooks` is the pool's owner. It is called from any thread, and supplies:
///   std::shared_ptr<R::Thread> newThread(std::function<Ending()> body)   null if there is none
///   Ending beforeExecute(Runnable<R>&)
///   Ending run(Runnable<R>&)   calls its run(); an owner that knows its tasks can inline that
///   Ending afterExecute(Runnable<R>&, Ending)
///   void terminated()
///   void on(const event::X&)   for each event; it may hold a lock, so must not call the pool
///
/// Methods that return an Error change nothing when they refuse an argument.
template <Runtime R, class Hooks>
class ThreadPool : public ExecutorService<R> {
public:
    using Task = TaskRef<R>;
    using RejectionHandler = Error (*)(ThreadPool& pool, const Task& task);

    /// `settings` must be valid().
    ThreadPool(const PoolSettings& settings, std::unique_ptr<TaskQueue<R>> queue,
               RejectionHandler handler, Hooks hooks)
        : core_(settings.core),
          maximum_(settings.maximum),
          keepAlive_(settings.keepAlive),
          allowCoreTimeOut_(settings.allowCoreTimeOut),
          handler_(handler),
          queue_(std::move(queue)),
          linked_(queue_->isLinked() ? static_cast<LinkedQueue<R>*>(queue_.get()) : nullptr),
          hooks_(std::move(hooks)) {}

    // admission.hpp

    Error execute(const Task& task) override;
    /// `execute` without the rejection handler, so that a handler can try again.
    Admission admit(const Task& task);
    /// The same, for a handler that stands for one of Java's which calls `execute` anew.
    virtual Admission executeAgain(const Task& task) { return admit(task); }
    /// Waits for room in the queue. A shutdown ends the wait with Error::Rejected.
    Error enqueueWhenRoom(const Task& task);
    /// `getQueue().put(task)`: it goes round the pool, so nothing makes sure that the task runs.
    Error putInQueue(const Task& task);

    // backlog.hpp

    bool remove(Runnable<R>& task) { return takeOut(task, event::DequeueCause::Removed); }
    /// Removes the queued futures that were cancelled.
    void purge();
    /// Removes the task at the head of the queue, if there is one.
    Task removeOldest();

    // lifecycle.hpp

    void shutdown() final;
    std::vector<Task> shutdownNow() final;
    Wake awaitTermination(Nanos deadline) final;
    [[nodiscard]] bool isTerminated() const final {
        return R::peek(ctl_).state() == RunState::Terminated;
    }
    [[nodiscard]] RunState state() const { return ctl_.load().state(); }
    [[nodiscard]] bool isShutdown() const { return state() != RunState::Running; }

    // configuration.hpp

    Error setCorePoolSize(int size);
    Error setMaximumPoolSize(int size);
    Error setKeepAliveTime(Nanos time);
    Error allowCoreThreadTimeOut(bool allow);
    void setRejectionHandler(RejectionHandler handler) { handler_.store(handler); }
    [[nodiscard]] RejectionHandler rejectionHandler() const { return R::peek(handler_); }
    Admission prestartCoreThread() { return addWorker(nullptr, event::WorkerReason::Prestart); }
    /// How many workers it started; nothing if a thread could not be started.
    std::optional<int> prestartAllCoreThreads();
    [[nodiscard]] PoolSettings settings() const;
    [[nodiscard]] PoolStats stats() final;

    Hooks& hooks() { return hooks_; }

protected:
    enum class Hook : std::uint8_t { Before, After };

    Error reject(const Task& task);
    bool reportOffer(const Task& task, Offer offer);
    Admission addWorker(const Task& firstTask, event::WorkerReason reason);
    /// Removes a queued task. That may be what a pool that is shut down was waiting for.
    bool takeOut(Runnable<R>& task, event::DequeueCause cause);
    /// Removes a queued task and reports it, and no more.
    bool dequeue(Runnable<R>& task, event::DequeueCause cause);

    /// Called by shutdown(), with the main lock held. What it gives is called once that is free.
    virtual std::function<void()> onShutdown() { return {}; }
    /// Called by a worker that is to end for a hook's exception, and not for its task's.
    virtual void onHookThrew(Hook /*hook*/) {}
    /// Whether a worker that retired without an exception needs a successor.
    virtual bool needsReplacement(int workers);

    [[nodiscard]] Control ctl() const { return ctl_.load(); }
    [[nodiscard]] int corePoolSize() const { return core_.load(); }
    [[nodiscard]] int maximumPoolSize() const { return maximum_.load(); }
    [[nodiscard]] std::uint64_t completedTasks() const { return completedTasks_; }
    [[nodiscard]] std::size_t poolSize();
    TaskQueue<R>& queue() { return *queue_; }

private:
    template <class T>
    using Atomic = typename R::template Atomic<T>;
    using Workers = std::list<Worker<R>>;

    /// One attempt to claim a place in the worker count.
    struct Claim {
        std::optional<event::WorkerRefusal> refusal;
        int workers = 0;
        int limit = 0;
    };

    // admission.hpp
    bool offer(const Task& task, Control seen);
    Admission recheck(const Task& task);
    Error reportPut(const Task& task, Offer offer);

    // growth.hpp
    Claim incrementWorkerCount(bool hasTask, event::WorkerReason reason);
    bool wantsWorker(Control seen, bool hasTask);
    std::optional<event::WorkerRefusal> startWorker(const Task& firstTask,
                                                    std::shared_ptr<typename R::Thread>& thread);
    bool registerWorker(Workers& newWorker, bool hasTask);
    int decrementWorkerCount();

    // worker_loop.hpp
    Ending runWorker(typename Workers::iterator worker);
    bool getTask(Task& task);
    Wake awaitTask(Task& task, const event::Fetch& fetch);
    Ending runTask(Worker<R>& worker);
    void lockForTask(Worker<R>& worker);
    Ending processWorkerExit(typename Workers::iterator worker, Ending ending);
    void reportRetirement(event::RetireCause cause, int workers);

    // lifecycle.hpp
    void advanceRunState(RunState target);
    void tryTerminate();
    bool tryTidy(Control seen);
    void interruptIdleWorkers(event::InterruptCause cause);
    void interruptIfIdle(Worker<R>& worker, event::InterruptCause cause);
    void interrupt(Worker<R>& worker, event::InterruptCause cause);

    // configuration.hpp
    Error addWorkersForBacklog(int most);
    std::size_t activeCount();
    void noteActive(int change) {
        if constexpr (kRunsUntilBlocked<R>) active_ += change;
    }
    void reportSettings();
    void wakeIdleWorkers();

    Atomic<Control> ctl_ = Control();
    Atomic<int> core_;
    Atomic<int> maximum_;
    Atomic<Nanos> keepAlive_;
    Atomic<bool> allowCoreTimeOut_;
    Atomic<RejectionHandler> handler_;
    typename R::template Counter<std::uint64_t> completedTasks_ = 0;
    std::ptrdiff_t active_ = 0;  ///< See activeCount().
    std::unique_ptr<TaskQueue<R>> queue_;
    LinkedQueue<R>* linked_;  ///< The same, if it is of this commonest kind.
    Hooks hooks_;

    /// Taken before the queue's lock or a future's, never after.
    [[no_unique_address]] typename R::Mutex mainLock_;
    Workers workers_;                  // mainLock_; in the order in which they were made
    std::size_t largestPoolSize_ = 0;  // mainLock_
    Condition<R> terminated_;          // mainLock_
};

}  // namespace poolscope
