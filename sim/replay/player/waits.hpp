#pragma once

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// A wait is told to the run's listeners, and to the executor whose thread waits: that may start
// a spare worker, or give the carrier to another virtual thread.
namespace poolscope::sim {

/// A wait belongs to the pool that it is for, or else to that of the task that waits.
inline std::size_t poolOfWait(const event::Wait& wait) {
    const bool forPool =
        wait.reason != event::WaitReason::Permit && wait.reason != event::WaitReason::Dependency;
    return forPool ? wait.subject : wait.inTask->call->pool;
}

template <class R>
Nanos Player<R>::deadlineAfter(std::optional<Nanos> timeout) const {
    return timeout ? after(stage_.now(), *timeout) : kForever;
}

/// False if a wait would end before it began.
template <class R>
bool Player<R>::mayWaitUntil(Nanos deadline) {
    return deadline > stage_.now() && !stage_.scheduler().self().isInterrupted();
}

/// The executor of the running thread, if it has one that wants to know of waits.
template <class R>
ExecutorService<R>* Player<R>::watchingExecutor() {
    if (!watchesWaits_) return nullptr;
    const int group = stage_.scheduler().self().group();
    if (group == SimThread::kNoGroup) return nullptr;
    const auto pool = static_cast<std::size_t>(group);
    return pools_.traits(pool).watchesWaits ? &pools_[pool] : nullptr;
}

template <class R>
Error Player<R>::beginBlocking(const TaskRecord* task, Blocking how) {
    how.task = task;
    ExecutorService<R>* const executor = watchingExecutor();
    return executor == nullptr ? Error::None : executor->beginBlocking(how);
}

template <class R>
void Player<R>::endBlocking(const TaskRecord* task, Blocking how) {
    how.task = task;
    if (ExecutorService<R>* const executor = watchingExecutor()) executor->endBlocking(how);
}

/// After an error there is no wait.
template <class R>
Error Player<R>::beginWait(const event::Wait& wait, Blocking how) {
    const Error refusal = beginBlocking(wait.inTask, how);
    if (refusal == Error::None) stage_.emit(poolOfWait(wait), event::WaitBegin{wait});
    return refusal;
}

/// endBlocking() must follow.
template <class R>
void Player<R>::endWait(const event::Wait& wait, Nanos since, Error error) {
    stage_.emit(poolOfWait(wait), event::WaitEnd{wait, since, waitOutcome(error)});
}

template <class R>
Error Player<R>::wait(const event::Wait& wait, Blocking how, const auto& await) {
    const Nanos since = stage_.now();
    if (const Error refusal = beginWait(wait, how); refusal != Error::None) return refusal;
    const Error error = await();
    endWait(wait, since, error);
    endBlocking(wait.inTask, how);
    return error;
}

}  // namespace poolscope::sim
