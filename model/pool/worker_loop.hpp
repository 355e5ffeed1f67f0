#pragma once

#include <mutex>

#include "pool_class.hpp"

// A worker's life: fetch, run, time out, exit.
namespace poolscope {

template <Runtime R, class Hooks>
Ending ThreadPool<R, Hooks>::runWorker(typename Workers::iterator worker) {
    worker->lock.unlock();  // From here on it may be interrupted.
    noteActive(-1);
    while (worker->task || getTask(worker->task)) {
        if (runTask(*worker) == Ending::Threw) {
            reportRetirement(event::RetireCause::Threw, decrementWorkerCount());
            return processWorkerExit(worker, Ending::Threw);
        }
    }
    return processWorkerExit(worker, Ending::Returned);
}

/// False when the worker is to exit. It has then left the worker count.
template <Runtime R, class Hooks>
[[gnu::always_inline]] inline bool ThreadPool<R, Hooks>::getTask(Task& task) {
    using event::RetireCause;
    bool timedOut = false;
    while (true) {
        Control seen = ctl_.load();
        if (!seen.running() && (seen.stopped() || queue_->isEmpty())) {
            reportRetirement(seen.stopped() ? RetireCause::Stop : RetireCause::Shutdown,
                             decrementWorkerCount());
            return false;
        }

        const int workers = seen.workers();
        const int core = core_.load();
        const bool timed = allowCoreTimeOut_.load() || workers > core;
        const bool expired = timed && timedOut;
        const bool surplus = expired || workers > maximum_.load();
        // The last worker stays while anything is queued.
        if (surplus && (workers > 1 || queue_->isEmpty())) {
            // Of several workers that time out together, only as many go as are surplus.
            if (!ctl_.compare_exchange_strong(seen, seen.plusWorkers(-1))) continue;
            reportRetirement(expired ? RetireCause::KeepAlive : RetireCause::AboveMaximum, workers);
            return false;
        }

        const Wake wake = awaitTask(task, {workers, core, timed ? keepAlive_.load() : kForever});
        if (wake == Wake::Ready) return true;
        timedOut = wake == Wake::TimedOut;
    }
}

template <Runtime R, class Hooks>
[[gnu::always_inline]] inline Wake ThreadPool<R, Hooks>::awaitTask(Task& task,
                                                                   const event::Fetch& fetch) {
    hooks_.on(fetch);
    const Nanos deadline = after(R::now(), fetch.timeout);
    // The processor mispredicts every return that follows a switch of fibers.
    const Wake wake =
        linked_ != nullptr ? linked_->takeInline(task, deadline) : queue_->take(task, deadline);
    if (wake == Wake::Ready) {
        hooks_.on(event::Dequeue{task->label(), event::DequeueCause::Taken, queue_->lastSize()});
    } else if (wake == Wake::TimedOut) {
        hooks_.on(event::KeepAliveTimeout{});
    } else {
        hooks_.on(event::FetchInterrupted{});
    }
    return wake;
}

template <Runtime R, class Hooks>
[[gnu::always_inline]] inline Ending ThreadPool<R, Hooks>::runTask(Worker<R>& worker) {
    lockForTask(worker);
    noteActive(1);
    Runnable<R>& task = *worker.task;
    Ending ending = hooks_.beforeExecute(task);
    if (ending == Ending::Threw) {
        onHookThrew(Hook::Before);
    } else {
        ending = hooks_.run(task);
        if (hooks_.afterExecute(task, ending) == Ending::Threw && ending == Ending::Returned) {
            ending = Ending::Threw;
            onHookThrew(Hook::After);
        }
    }
    worker.task = nullptr;
    ++completedTasks_;
    noteActive(-1);
    worker.lock.unlock();
    return ending;
}

/// Marks the worker as busy, and leaves its interrupt flag set exactly if the pool is stopping.
template <Runtime R, class Hooks>
[[gnu::always_inline]] inline void ThreadPool<R, Hooks>::lockForTask(Worker<R>& worker) {
    while (!worker.lock.tryLock()) {
        // Only an interrupter can hold the worker's lock, and it holds the main lock throughout.
        const std::lock_guard awaitInterrupter(mainLock_);
    }
    // An interrupt that was meant for the idle worker must not reach the task. The second look
    // closes the race in which the interrupt just cleared was that of shutdownNow().
    if (ctl_.load().stopped() || (R::takeInterrupt() && ctl_.load().stopped())) {
        R::interrupt(R::self());
    }
}

/// The worker has left the count already. Gives how its thread ends.
template <Runtime R, class Hooks>
Ending ThreadPool<R, Hooks>::processWorkerExit(typename Workers::iterator worker, Ending ending) {
    {
        const std::lock_guard lock(mainLock_);
        workers_.erase(worker);
    }
    tryTerminate();
    const Control seen = ctl_.load();
    if (seen.stopped() || (ending == Ending::Returned && !needsReplacement(seen.workers())))
        return ending;
    const Admission added = addWorker(nullptr, event::WorkerReason::Replacement);
    return added == Admission::OutOfThreads ? Ending::Threw : ending;
}

template <Runtime R, class Hooks>
bool ThreadPool<R, Hooks>::needsReplacement(int workers) {
    const int wanted = allowCoreTimeOut_.load() ? 0 : core_.load();
    // A task may have been queued while this worker still counted, by a caller who relied on it.
    return wanted == 0 ? workers == 0 && !queue_->isEmpty() : workers < wanted;
}

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::reportRetirement(event::RetireCause cause, int workers) {
    hooks_.on(event::Retire{cause, workers, R::peek(core_), R::peek(maximum_)});
}

}  // namespace poolscope
