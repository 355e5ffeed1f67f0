#pragma once

#include "joining.hpp"
#include "workers.hpp"

// How a task gets into a ForkJoinPool, and how the pool ends.
namespace poolscope {

template <Runtime R, class Hooks>
Error ForkJoinPool<R, Hooks>::execute(const Task& task) {
    Lock lock(mutex());
    Worker* const worker = currentWorker();
    if (worker != nullptr) {
        hooks().on(event::Fork{task->label()});
    } else if (state() != RunState::Running) {
        hooks().on(event::Reject{task->label()});
        return Error::Rejected;
    }
    Queue& queue = worker != nullptr ? worker->queue : submissions_;
    queues_.push(queue, task);
    ++taskCount_;
    hooks().on(event::Enqueue{task->label(), queues_.size()});
    // A queue that held a task has been signalled, and whoever takes from it passes the signal on.
    return queue.tasks.size() == 1 || total_ == 0 ? signalWork(lock) : Error::None;
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::shutdown() {
    Lock lock(mutex());
    this->advanceTo(RunState::Shutdown);
    finishIfDone(lock);
}

template <Runtime R, class Hooks>
auto ForkJoinPool<R, Hooks>::shutdownNow() -> std::vector<Task> {
    Lock lock(mutex());
    this->advanceTo(RunState::Stop);
    while (Queue* const queue = queues_.firstStocked()) cancelOldest(*queue, lock);
    for (Worker& worker : workers_) {
        if (!worker.running.empty()) this->interruptToStop(*worker.thread);
    }
    finishIfDone(lock);
    return {};
}

template <Runtime R, class Hooks>
PoolStats ForkJoinPool<R, Hooks>::stats() {
    const Lock lock(mutex());
    return {.poolSize = workers_.size(),
            .activeCount = busy_,
            .largestPoolSize = largestPoolSize_,
            .taskCount = taskCount_,
            .completedTaskCount = completedTasks_,
            .queueSize = queues_.size(),
            .isShutdown = state() != RunState::Running,
            .isTerminated = this->isTerminated()};
}

/// Null unless the calling thread is one of this pool's.
template <Runtime R, class Hooks>
auto ForkJoinPool<R, Hooks>::currentWorker() -> Worker* {
    const auto found = byThread_.find(&R::self());
    return found == byThread_.end() ? nullptr : found->second;
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::cancelOldest(Queue& queue, Lock& lock) {
    using event::DequeueCause;
    Task task = queues_.takeOldest(queue);
    auto* const future = dynamic_cast<FutureTask<R>*>(task.get());
    const DequeueCause cause = future != nullptr ? DequeueCause::Cancelled : DequeueCause::Drained;
    --taskCount_;
    hooks().on(event::Dequeue{task->label(), cause, queues_.size()});
    lock.unlock();  // Cancelling and destroying a task run its owner's code.
    if (future != nullptr) future->cancel(false);
    task = nullptr;
    lock.lock();
}

/// After shutdown() every worker stays while any task runs, since that task may still fork.
template <Runtime R, class Hooks>
bool ForkJoinPool<R, Hooks>::isFinished() const {
    return state() >= RunState::Stop ||
           (state() == RunState::Shutdown && busy_ == 0 && queues_.size() == 0);
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::finishIfDone(Lock& lock) {
    if (!isFinished()) return;
    while (!idle_.empty()) wakeIdleWorker();
    if (total_ == 0 && queues_.size() == 0) this->tryTerminate(lock);
}

}  // namespace poolscope
