#pragma once

#include "pool_class.hpp"

// What a ForkJoinPool's worker does instead of waiting, and what the pool does while it waits.
namespace poolscope {

template <Runtime R, class Hooks>
bool ForkJoinPool<R, Hooks>::helpJoin(FutureTask<R>& task, bool timed) {
    using event::JoinAction;
    Lock lock(mutex());
    Worker& worker = *currentWorker();
    // A task with no end in sight could overrun a timeout, so a timed join runs nothing.
    const bool mayRun = !timed && worker.running.size() < kMostNestedTasks;
    const auto isThief = [&](const Queue& queue) { return hasStolenFrom(queue, worker.queue); };
    while (!task.isDone() && !R::isInterrupted(R::self())) {
        if (Task own = mayRun ? queues_.remove(worker.queue, task) : nullptr) {
            hooks().on(event::Join{task.label(), JoinAction::Runs});
            take(worker, std::move(own), worker.running.back().source);
        } else if (Queue* const thief = mayRun ? queues_.findStocked(isThief) : nullptr) {
            hooks().on(event::Join{task.label(), JoinAction::Helps});
            steal(worker, *thief);
        } else {
            hooks().on(event::Join{task.label(), JoinAction::Waits});
            break;
        }
        runTaken(worker, lock);
    }
    return true;
}

/// Whether the owner of `thief` runs a task from `victim`, or from a thief of it. What it forks is
/// then likely to be part of the work that the victim waits for. Java follows as many links.
template <Runtime R, class Hooks>
bool ForkJoinPool<R, Hooks>::hasStolenFrom(const Queue& thief, const Queue& victim) {
    constexpr int kMostLinks = 3;
    const Queue* queue = &thief;
    for (int links = 0; links < kMostLinks && &thief != &victim; ++links) {
        if (queue == nullptr || queue->owner == nullptr || queue->owner->running.empty()) break;
        queue = queue->owner->running.back().source;
        if (queue == &victim) return true;
    }
    return false;
}

/// Java's tryCompensate.
template <Runtime R, class Hooks>
Error ForkJoinPool<R, Hooks>::beginBlocking(Blocking how) {
    using event::Compensation;
    if (!how.managed) return Error::None;
    Lock lock(mutex());
    const Compensation action = compensation();
    hooks().on(event::Compensate{action, total_, mostWorkers()});
    if (action == Compensation::AtLimit) return Error::Rejected;
    --active_;
    if (action == Compensation::WakesIdle) wakeIdleWorker();
    if (action != Compensation::AddsWorker) return Error::None;
    const Error error = createWorker(event::WorkerReason::Spare, mostWorkers(), lock);
    if (error != Error::None) ++active_;
    return error;
}

template <Runtime R, class Hooks>
void ForkJoinPool<R, Hooks>::endBlocking(Blocking how) {
    if (!how.managed) return;
    const Lock lock(mutex());
    ++active_;
}

/// A full pool keeps one worker active, and not `parallelism`: Java's minimumRunnable is 1.
template <Runtime R, class Hooks>
event::Compensation ForkJoinPool<R, Hooks>::compensation() const {
    using event::Compensation;
    if (state() >= RunState::Stop) return Compensation::NotNeeded;
    if (total_ >= settings_.parallelism) {
        if (!idle_.empty()) return Compensation::WakesIdle;
        if (active_ > 1) return Compensation::NotNeeded;
    }
    return total_ < mostWorkers() ? Compensation::AddsWorker : Compensation::AtLimit;
}

}  // namespace poolscope
