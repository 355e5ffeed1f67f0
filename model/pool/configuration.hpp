#pragma once

#include <algorithm>
#include <mutex>

#include "pool_class.hpp"

// Reading and changing a live pool's settings, and its counters.
namespace poolscope {

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::setCorePoolSize(int size) {
    if (size < 0 || size > maximum_.load()) return Error::IllegalArgument;
    const int growth = size - core_.load();
    core_.store(size);
    reportSettings();
    if (ctl_.load().workers() > size) {
        wakeIdleWorkers();
    } else if (growth > 0) {
        return addWorkersForBacklog(growth);
    }
    return Error::None;
}

/// One for each queued task, up to `most`.
template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::addWorkersForBacklog(int most) {
    for (std::size_t wanted = std::min(static_cast<std::size_t>(most), queue_->size()); wanted > 0;
         --wanted) {
        const Admission added = addWorker(nullptr, event::WorkerReason::Resize);
        if (added == Admission::OutOfThreads) return Error::OutOfThreads;
        if (added == Admission::Refused || queue_->isEmpty()) break;
    }
    return Error::None;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::setMaximumPoolSize(int size) {
    if (size < 1 || size < core_.load()) return Error::IllegalArgument;
    maximum_.store(size);
    reportSettings();
    if (ctl_.load().workers() > size) wakeIdleWorkers();
    return Error::None;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::setKeepAliveTime(Nanos time) {
    if (time < 0 || (time == 0 && allowCoreTimeOut_.load())) return Error::IllegalArgument;
    const bool shorter = time < keepAlive_.load();
    keepAlive_.store(time);
    reportSettings();
    if (shorter) wakeIdleWorkers();
    return Error::None;
}

template <Runtime R, class Hooks>
Error ThreadPool<R, Hooks>::allowCoreThreadTimeOut(bool allow) {
    if (allow && keepAlive_.load() == 0) return Error::IllegalArgument;
    if (allow == allowCoreTimeOut_.load()) return Error::None;
    allowCoreTimeOut_.store(allow);
    reportSettings();
    if (allow) wakeIdleWorkers();
    return Error::None;
}

template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::reportSettings() {
    const PoolSettings now = settings();
    hooks_.on(event::Configure{now.core, now.maximum, now.keepAlive, now.allowCoreTimeOut});
}

/// Makes idle workers fetch again, under the new settings.
template <Runtime R, class Hooks>
void ThreadPool<R, Hooks>::wakeIdleWorkers() {
    const std::lock_guard lock(mainLock_);
    interruptIdleWorkers(event::InterruptCause::Reconfigure);
}

template <Runtime R, class Hooks>
std::optional<int> ThreadPool<R, Hooks>::prestartAllCoreThreads() {
    for (int started = 0;; ++started) {
        const Admission added = prestartCoreThread();
        if (added == Admission::Refused) return started;
        if (added == Admission::OutOfThreads) return std::nullopt;
    }
}

template <Runtime R, class Hooks>
PoolSettings ThreadPool<R, Hooks>::settings() const {
    return {R::peek(core_), R::peek(maximum_), R::peek(keepAlive_), R::peek(allowCoreTimeOut_)};
}

template <Runtime R, class Hooks>
std::size_t ThreadPool<R, Hooks>::poolSize() {
    const std::lock_guard lock(mainLock_);
    return workers_.size();
}

/// Needs the main lock. Java visits each worker, so it can miss one that begins a task meanwhile.
/// Where none can, a running count gives the same answer at once.
template <Runtime R, class Hooks>
std::size_t ThreadPool<R, Hooks>::activeCount() {
    if constexpr (kRunsUntilBlocked<R>) return static_cast<std::size_t>(active_);
    std::size_t active = 0;
    for (const Worker<R>& worker : workers_) active += worker.lock.isLocked() ? 1U : 0U;
    return active;
}

template <Runtime R, class Hooks>
PoolStats ThreadPool<R, Hooks>::stats() {
    const std::lock_guard lock(mainLock_);
    const RunState seen = state();
    PoolStats stats;
    // The last workers may still be listed for a moment after they have left the count.
    stats.poolSize = seen >= RunState::Tidying ? 0 : workers_.size();
    stats.activeCount = activeCount();
    stats.largestPoolSize = largestPoolSize_;
    stats.completedTaskCount = completedTasks_;
    stats.queueSize = queue_->size();
    stats.taskCount = stats.completedTaskCount + stats.activeCount + stats.queueSize;
    stats.isShutdown = seen != RunState::Running;
    stats.isTerminated = seen == RunState::Terminated;
    return stats;
}

}  // namespace poolscope
