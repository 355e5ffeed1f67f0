#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "model/executors/executor_service.hpp"
#include "sim/replay/machine/stage.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/task/played_task.hpp"

namespace poolscope::sim {

/// Who makes a call that may wait, and how.
struct Waiter {
    PlayedTask* task = nullptr;  ///< Null for a caller.
    Blocking blocking{};
};

/// Tells of the running thread's waits: to the run's listeners, and to the executor whose thread it
/// is. That may start a spare worker, or give the carrier to another virtual thread.
template <class R>
class Waits {
public:
    explicit Waits(Stage& stage) : stage_(&stage) {}

    /// The executor of that pool wants to know when its threads wait.
    void addWatcher(std::size_t pool, ExecutorService<R>& executor) {
        watchers_.resize(stage_->scenario().pools.size());
        watchers_[pool] = &executor;
    }

    [[nodiscard]] bool hasWatchers() const { return !watchers_.empty(); }

    /// That of the running thread, or null.
    [[nodiscard]] ExecutorService<R>* watcher() const {
        if (!hasWatchers()) return nullptr;
        const int pool = stage_->scheduler().self().group();
        return pool == SimThread::kNoGroup ? nullptr : watchers_[static_cast<std::size_t>(pool)];
    }

    [[nodiscard]] Nanos deadlineAfter(std::optional<Nanos> timeout) const {
        return timeout ? after(stage_->now(), *timeout) : kForever;
    }

    /// False if a wait would end before it began.
    [[nodiscard]] bool mayWaitUntil(Nanos deadline) const {
        return deadline > stage_->now() && !stage_->scheduler().self().isInterrupted();
    }

    /// Tells of all that goes with a wait, around `await`, unless the executor refuses it.
    Error during(const event::Wait& wait, Blocking how, const auto& await) {
        const Nanos since = stage_->now();
        if (const Error refusal = begin(wait, how); refusal != Error::None) return refusal;
        const Error error = await();
        end(wait, since, error);
        endBlocking(wait.inTask, how);
        return error;
    }

    // Its parts. After an error from a begin there is no wait.

    Error begin(const event::Wait& wait, Blocking how) {
        const Error refusal = beginBlocking(wait.inTask, how);
        if (refusal == Error::None) stage_->emit(poolOf(wait), event::WaitBegin{wait});
        return refusal;
    }

    /// endBlocking() must follow.
    void end(const event::Wait& wait, Nanos since, Error error) {
        stage_->emit(poolOf(wait), event::WaitEnd{wait, since, waitOutcome(error)});
    }

    Error beginBlocking(const TaskRecord* task, Blocking how) {
        how.task = task;
        ExecutorService<R>* const executor = watcher();
        return executor == nullptr ? Error::None : executor->beginBlocking(how);
    }

    void endBlocking(const TaskRecord* task, Blocking how) {
        how.task = task;
        if (ExecutorService<R>* const executor = watcher()) executor->endBlocking(how);
    }

private:
    /// A wait belongs to the pool that it is for, or else to that of the task that waits.
    static std::size_t poolOf(const event::Wait& wait) {
        return event::isForPool(wait.reason) ? wait.subject : wait.inTask->call->pool;
    }

    Stage* stage_;
    std::vector<ExecutorService<R>*> watchers_;  ///< By pool; empty if there is none.
};

}  // namespace poolscope::sim
