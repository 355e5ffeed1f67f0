#pragma once

#include "pool_class.hpp"

// How a task gets in: the flowchart of `execute`.
namespace poolscope {

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::execute(const Task& task) {
    const Admission admission = admit(task);
    return admission == Admission::Refused ? reject(task) : errorOf(admission);
}

template <Runtime R, class Hooks>
[[gnu::always_inline]] inline Admission ThreadPool<R, Hooks>::admit(const Task& task) {
    Control seen = ctl_.load();
    const int core = core_.load();
    hooks_.on(event::CoreTest{task->label(), seen.workers(), core});

    // 1. Below the core size: a new worker, even if others are idle.
    if (seen.workers() < core) {
        const Admission added = addWorker(task, event::WorkerReason::Core);
        if (added != Admission::Refused) return added;
        seen = ctl_.load();
    }
    // 2. The queue, if it has room.
    if (offer(task, seen)) return recheck(task);

    // 3. An extra worker, if the maximum allows it. Otherwise the task is refused.
    return addWorker(task, event::WorkerReason::Extra);
}

template <Runtime R, class Hooks>
[[gnu::always_inline]] inline bool ThreadPool<R, Hooks>::offer(const Task& task, Control seen) {
    return reportOffer(task, seen.running() ? queue_->offer(task) : Offer::Closed);
}

template <Runtime R, class Hooks>
[[gnu::always_inline]] inline Admission ThreadPool<R, Hooks>::recheck(const Task& task) {
    const Control seen = ctl_.load();
    const auto report = [&](event::RecheckResult result) {
        hooks_.on(event::Recheck{task->label(), result, seen.state(), seen.workers()});
    };
    // A shutdown since the first look may have let every worker go, having seen an empty queue.
    if (!seen.running() && takeOut(*task, event::DequeueCause::TakenBack)) {
        report(event::RecheckResult::TakenBack);
        return Admission::Refused;
    }
    // The last worker may have timed out since the first look, or the core size is 0.
    if (seen.workers() == 0) {
        report(event::RecheckResult::Rescue);
        const Admission added = addWorker(nullptr, event::WorkerReason::Rescue);
        return added == Admission::OutOfThreads ? added : Admission::Accepted;
    }
    report(event::RecheckResult::Stays);
    return Admission::Accepted;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::enqueueWhenRoom(const Task& task) {
    if (isShutdown()) return Error::Rejected;
    hooks_.on(event::Block{task->label()});
    const Offer offer = queue_->putUnlessClosed(task, [this] {
        if (ctl_.load().workers() == 0) addWorker(nullptr, event::WorkerReason::Rescue);
    });
    const Error error = reportPut(task, offer);
    return offer == Offer::Queued ? errorOf(recheck(task)) : error;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::putInQueue(const Task& task) {
    hooks_.on(event::Block{task->label()});
    return reportPut(task, queue_->put(task));
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::reportPut(const Task& task, Offer offer) {
    if (offer == Offer::Interrupted) return Error::Interrupted;
    return reportOffer(task, offer) ? Error::None : Error::Rejected;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::reject(const Task& task) {
    hooks_.on(event::Reject{task->label()});
    return handler_.load()(*this, task);
}

/// True if the queue took the task.
template <Runtime R, class Hooks>
[[gnu::always_inline]] inline bool ThreadPool<R, Hooks>::reportOffer(const Task& task,
                                                                     Offer offer) {
    const auto refused = [&](event::OfferRefusal cause) {
        hooks_.on(
            event::OfferRefused{task->label(), cause, queue_->lastSize(), queue_->capacity()});
        return false;
    };
    if (offer == Offer::Queued) {
        hooks_.on(event::Enqueue{task->label(), queue_->lastSize()});
        return true;
    }
    if (offer == Offer::HandedOff) {
        hooks_.on(event::Handoff{task->label()});
        return true;
    }
    if (offer == Offer::Full) return refused(event::OfferRefusal::Full);
    if (offer == Offer::NoTaker) return refused(event::OfferRefusal::NoTaker);
    if (offer == Offer::PrefersThread) return refused(event::OfferRefusal::PrefersThread);
    return refused(event::OfferRefusal::NotRunning);
}

}  // namespace poolscope
