#pragma once

#include <algorithm>

#include "pool_class.hpp"

// A ForkJoinPool worker's life: be signalled, scan, steal, run, idle, retire.
namespace poolscope {

template <Runtime R, class Hooks>
Error ForkJoinPool<R, Hooks>::signalWork(Lock& lock) {
    if (active_ >= settings_.parallelism || state() >= RunState::Stop) return Error::None;
    if (!idle_.empty()) {
        wakeIdleWorker();
    } else if (total_ < settings_.parallelism) {
        return createWorker(event::WorkerReason::Signal, settings_.parallelism, lock);
    }
    return Error::None;
}

/// The one that has been idle for the shortest time.
template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::wakeIdleWorker() {
    ++active_;
    idle_.wake(idle_.latest());
}

/// A thread factory that gives no thread is no error.
template <Runtime R, class Hooks>
Error ForkJoinPool<R, Hooks>::createWorker(event::WorkerReason reason, int limit, Lock& lock) {
    const int workers = total_++;
    ++active_;
    lock.unlock();
    Workers made(1);
    const auto worker = made.begin();
    worker->queue.owner = &*worker;
    worker->thread = hooks().newThread([this, worker] { return runWorker(worker); });
    lock.lock();
    if (worker->thread && R::start(*worker->thread)) {
        workers_.splice(workers_.end(), made);
        byThread_[worker->thread.get()] = &*worker;
        largestPoolSize_ = std::max(largestPoolSize_, workers_.size());
        hooks().on(event::WorkerAdded{worker->thread->name(), nullptr, reason, workers, limit});
        return Error::None;
    }
    --total_;
    --active_;
    const auto cause =
        worker->thread ? event::WorkerRefusal::OutOfThreads : event::WorkerRefusal::NoThread;
    hooks().on(event::WorkerRefused{nullptr, reason, cause, workers, limit});
    finishIfDone(lock);
    return worker->thread ? Error::OutOfThreads : Error::None;
}

template <Runtime R, class Hooks>
Ending ForkJoinPool<R, Hooks>::runWorker(typename Workers::iterator worker) {
    using event::RetireCause;
    Lock lock(mutex());
    bool fetching = false;  // It has reported a Fetch, and nothing has ended that yet.
    while (!isFinished()) {
        if (scan(*worker, lock)) {
            fetching = false;
        } else if (!awaitWork(fetching)) {
            deregisterWorker(worker, RetireCause::KeepAlive, lock);
            return Ending::Returned;
        }
    }
    if (fetching) hooks().on(event::FetchInterrupted{});
    while (!worker->queue.tasks.empty()) cancelOldest(worker->queue, lock);  // Forked after a stop.
    deregisterWorker(worker, state() == RunState::Stop ? RetireCause::Stop : RetireCause::Shutdown,
                     lock);
    return Ending::Returned;
}

/// Runs one task: its own, or from where its last one came, or from anywhere. False if there is
/// none.
template <Runtime R, class Hooks>
bool ForkJoinPool<R, Hooks>::scan(Worker& worker, Lock& lock) {
    if (queues_.size() == 0) return false;
    ++busy_;
    if (Queue& own = worker.queue; !own.tasks.empty()) {
        take(worker, settings_.asyncMode ? queues_.takeOldest(own) : queues_.takeNewest(own),
             worker.source);
    } else {
        if (worker.source == nullptr || worker.source->tasks.empty())
            worker.source = queues_.firstStocked();
        steal(worker, *worker.source);
        if (!worker.source->tasks.empty()) signalWork(lock);
    }
    runTaken(worker, lock);
    --busy_;
    return true;
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::steal(Worker& worker, Queue& queue) {
    Task task = queues_.takeOldest(queue);
    if (queue.owner != nullptr)
        hooks().on(event::Steal{task->label(), queue.owner->thread->name()});
    take(worker, std::move(task), &queue);
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::take(Worker& worker, Task task, Queue* source) {
    hooks().on(event::Dequeue{task->label(), event::DequeueCause::Taken, queues_.size()});
    worker.running.push_back({std::move(task), source});
}

/// A task that throws does not end its worker.
template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::runTaken(Worker& worker, Lock& lock) {
    lock.unlock();
    worker.running.back().task->run();
    worker.running.back().task = nullptr;
    lock.lock();
    worker.running.pop_back();
    ++completedTasks_;
}

/// False if the worker is to retire. Only the last to turn idle counts the keep-alive time, so an
/// idle pool loses one worker in each such period.
template <Runtime R, class Hooks>
bool ForkJoinPool<R, Hooks>::awaitWork(bool& fetching) {
    const Nanos timeout = --active_ == 0 ? settings_.keepAlive : kForever;
    if (!std::exchange(fetching, true))
        hooks().on(event::Fetch{total_, settings_.parallelism, timeout});
    typename IdleWorkers::Waiter self;
    const auto& waiter = idle_.join(self);
    for (Nanos deadline = after(R::now(), timeout); !waiter.woken;) {
        if (R::now() >= deadline) {
            if (&idle_.latest() == &waiter) {
                wakeIdleWorker();
                hooks().on(event::KeepAliveTimeout{});
                return false;
            }
            deadline = kForever;  // The pool has been in use since.
        }
        mutex().unlock();
        R::takeInterrupt();  // What a task left set would keep the thread from parking.
        R::parkUntil(deadline);
        mutex().lock();
    }
    return true;
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::deregisterWorker(typename Workers::iterator worker,
                                              event::RetireCause cause, Lock& lock) {
    hooks().on(event::Retire{cause, total_, settings_.parallelism, mostWorkers()});
    --total_;
    --active_;
    for (Worker& other : workers_) {
        if (other.source == &worker->queue) other.source = nullptr;
        for (Running& running : other.running) {
            if (running.source == &worker->queue) running.source = nullptr;
        }
    }
    byThread_.erase(worker->thread.get());
    workers_.erase(worker);
    if (!idle_.empty()) wakeIdleWorker();  // It takes over the keep-alive time.
    finishIfDone(lock);
}

}  // namespace poolscope
