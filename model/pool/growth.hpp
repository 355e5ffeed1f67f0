#pragma once

#include <algorithm>
#include <mutex>

#include "pool_class.hpp"

// How a worker is added: claim a place in the count, then make its thread, or give the place back.
namespace poolscope {

template <Runtime R, class Hooks>
Admission ThreadPool<R, Hooks>::addWorker(const Task& firstTask, event::WorkerReason reason) {
    const TaskLabel* const label = firstTask ? firstTask->label() : nullptr;
    const Claim claim = incrementWorkerCount(static_cast<bool>(firstTask), reason);
    if (claim.refusal) {
        hooks_.on(event::WorkerRefused{label, reason, *claim.refusal, claim.workers, claim.limit});
        return Admission::Refused;
    }
    std::shared_ptr<typename R::Thread> thread;
    if (const auto failure = startWorker(firstTask, thread)) {
        decrementWorkerCount();
        hooks_.on(event::WorkerRefused{label, reason, *failure, claim.workers, claim.limit});
        tryTerminate();  // The claimed place may have held up termination.
        return failure == event::WorkerRefusal::OutOfThreads ? Admission::OutOfThreads
                                                             : Admission::Refused;
    }
    hooks_.on(event::WorkerAdded{thread->name(), label, reason, claim.workers, claim.limit});
    return Admission::Accepted;
}

template <Runtime R, class Hooks>
auto ThreadPool<R, Hooks>::incrementWorkerCount(bool hasTask, event::WorkerReason reason) -> Claim {
    Control seen = ctl_.load();
    while (true) {
        const int workers = seen.workers();
        const int limit = (isBoundedByCore(reason) ? core_ : maximum_).load();
        if (!wantsWorker(seen, hasTask)) return {event::WorkerRefusal::ShutDown, workers, limit};
        if (workers >= std::min(limit, Control::kMostWorkers))
            return {event::WorkerRefusal::AtLimit, workers, limit};
        // This fails if another thread has taken the place or shut the pool down: look again.
        if (ctl_.compare_exchange_strong(seen, seen.plusWorkers(1))) return {{}, workers, limit};
    }
}

/// After shutdown() a worker is wanted only to run what is left in the queue.
template <Runtime R, class Hooks>
bool ThreadPool<R, Hooks>::wantsWorker(Control seen, bool hasTask) {
    return seen.running() || (!seen.stopped() && !hasTask && !queue_->isEmpty());
}

/// Gives the reason if it fails. The worker is then not in the pool.
template <Runtime R, class Hooks>
std::optional<event::WorkerRefusal> ThreadPool<R, Hooks>::startWorker(
    const Task& firstTask, std::shared_ptr<typename R::Thread>& thread) {
    Workers newWorker(1);
    const auto worker = newWorker.begin();
    worker->task = firstTask;
    worker->thread = thread = hooks_.newThread([this, worker] { return runWorker(worker); });
    if (!thread) return event::WorkerRefusal::NoThread;
    if (!registerWorker(newWorker, static_cast<bool>(firstTask)))
        return event::WorkerRefusal::TooLate;
    noteActive(1);
    if (R::start(*thread)) return std::nullopt;
    noteActive(-1);
    const std::lock_guard lock(mainLock_);
    workers_.erase(worker);
    return event::WorkerRefusal::OutOfThreads;
}

template <Runtime R, class Hooks>
bool ThreadPool<R, Hooks>::registerWorker(Workers& newWorker, bool hasTask) {
    const std::lock_guard lock(mainLock_);
    // A shutdown since the claim has made its round of the workers without this one. As in Java, a
    // task that another caller queued on the strength of the claim may now be left without a
    // worker.
    const Control seen = ctl_.load();
    if (!seen.running() && (seen.stopped() || hasTask)) return false;
    workers_.splice(workers_.end(), newWorker);
    largestPoolSize_ = std::max(largestPoolSize_, workers_.size());
    return true;
}

/// Lowers the worker count, and gives what it was.
template <Runtime R, class Hooks>
int ThreadPool<R, Hooks>::decrementWorkerCount() {
    Control seen = ctl_.load();
    while (!ctl_.compare_exchange_strong(seen, seen.plusWorkers(-1))) {
    }
    return seen.workers();
}

}  // namespace poolscope
