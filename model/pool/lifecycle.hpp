#pragma once

#include <algorithm>
#include <mutex>

#include "pool_class.hpp"

// How a pool ends, and the interrupts that it sends.
namespace poolscope {

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::shutdown() {
    std::function<void()> cleanUp;
    {
        const std::lock_guard lock(mainLock_);
        advanceRunState(RunState::Shutdown);
        interruptIdleWorkers(event::InterruptCause::Shutdown);
        queue_->close();
        cleanUp = onShutdown();
    }
    if (cleanUp) cleanUp();
    tryTerminate();
}

template <Runtime R, class Hooks>
auto ThreadPool<R, Hooks>::shutdownNow() -> std::vector<Task> {
    std::vector<Task> drained;
    {
        const std::lock_guard lock(mainLock_);
        advanceRunState(RunState::Stop);
        for (Worker<R>& worker : workers_) {
            if (worker.lock.hasStarted() && !R::isInterrupted(*worker.thread))
                interrupt(worker, event::InterruptCause::Stop);
        }
        queue_->close();
        drained = queue_->drain();
        std::size_t left = drained.size();
        for (const Task& task : drained) {
            hooks_.on(event::Dequeue{task->label(), event::DequeueCause::Drained,
                                     std::min(--left, queue_->capacity())});
        }
    }
    tryTerminate();
    return drained;
}

template <Runtime R, class Hooks>
Wake ThreadPool<R, Hooks>::awaitTermination(Nanos deadline) {
    const std::lock_guard lock(mainLock_);
    if (state() == RunState::Terminated) return Wake::Ready;
    return R::now() >= deadline ? Wake::TimedOut : terminated_.await(mainLock_, deadline);
}

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::advanceRunState(RunState target) {
    Control seen = ctl_.load();
    while (seen.state() < target) {
        if (ctl_.compare_exchange_strong(seen, Control(target, seen.workers()))) {
            return hooks_.on(event::StateChange{seen.state(), target});
        }
    }
}

/// Called after anything that may have made termination possible. Needs the main lock free.
template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::tryTerminate() {
    while (true) {
        const Control seen = ctl_.load();
        if (seen.running() || seen.state() >= RunState::Tidying) return;
        if (!seen.stopped() && !queue_->isEmpty()) return;
        if (seen.workers() > 0) {
            // Workers that were busy at the shutdown may since have gone to wait for a task that
            // another one took. Wake one: as it exits it comes here, and wakes the next.
            const std::lock_guard lock(mainLock_);
            if (!workers_.empty())
                interruptIfIdle(workers_.front(), event::InterruptCause::Termination);
            return;
        }
        if (tryTidy(seen)) return;
    }
}

template <Runtime R, class Hooks>
bool ThreadPool<R, Hooks>::tryTidy(Control seen) {
    std::unique_lock lock(mainLock_);
    if (!ctl_.compare_exchange_strong(seen, Control(RunState::Tidying, 0))) return false;
    hooks_.on(event::StateChange{seen.state(), RunState::Tidying});
    lock.unlock();  // The hook may ask the pool for its counters.
    hooks_.terminated();
    lock.lock();
    ctl_.store(Control(RunState::Terminated, 0));
    hooks_.on(event::StateChange{RunState::Tidying, RunState::Terminated});
    terminated_.signalAll();
    return true;
}

// These three need the main lock.

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::interruptIdleWorkers(event::InterruptCause cause) {
    for (Worker<R>& worker : workers_) interruptIfIdle(worker, cause);
}

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::interruptIfIdle(Worker<R>& worker, event::InterruptCause cause) {
    if (R::isInterrupted(*worker.thread) || !worker.lock.tryLock()) return;
    interrupt(worker, cause);
    worker.lock.unlock();
}

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::interrupt(Worker<R>& worker, event::InterruptCause cause) {
    R::interrupt(*worker.thread);
    hooks_.on(event::Interrupt{worker.thread->name(), cause});
}

}  // namespace poolscope
