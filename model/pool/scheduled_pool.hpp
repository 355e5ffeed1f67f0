#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "../queue/delay_queue.hpp"
#include "../task/scheduled_task.hpp"
#include "thread_pool.hpp"

namespace poolscope {

/// Java's ScheduledThreadPoolExecutor. Every task goes to the delay queue, and workers are started
/// without one, so the pool never grows past its core size (or one worker, if that is 0).
template <Runtime R, class Hooks>
class ScheduledPool final : public ThreadPool<R, Hooks>, ScheduledTask<R>::Owner {
    using Pool = ThreadPool<R, Hooks>;

public:
    ScheduledPool(const PoolSettings& settings, const SchedulePolicies& policies,
                  typename Pool::RejectionHandler handler, Hooks hooks)
        : Pool(settings, std::make_unique<DelayQueue<R>>(), handler, std::move(hooks)),
          policies_(policies) {}

    /// Java's `execute` and `submit` on this pool are this with no delay.
    Error schedule(ScheduledTask<R>& task, const Timing& timing) {
        if (timing.repeat != Repeat::Never && timing.period <= 0) return Error::IllegalArgument;
        task.enter(*this, timing, ++sequence_);
        if (this->isShutdown()) return this->reject(TaskRef<R>(&task));
        return enqueue(task);
    }

private:
    /// A plain task cannot be cancelled at shutdown, so it cannot be scheduled.
    Error execute(const TaskRef<R>& /*task*/) override { return Error::IllegalArgument; }

    Error enqueue(ScheduledTask<R>& task) {
        const TaskRef<R> queued(&task);
        this->reportOffer(queued, this->queue().offer(queued));
        // A shutdown since the caller's look has made its round of the queue without this task.
        if (!canRunInCurrentRunState(task) && this->takeOut(task, event::DequeueCause::Cancelled)) {
            task.cancel(false);
            return Error::None;
        }
        return ensurePrestart() == Admission::OutOfThreads ? Error::OutOfThreads : Error::None;
    }

    Admission ensurePrestart() {
        const int workers = this->ctl().workers();
        if (workers < this->corePoolSize()) return this->prestartCoreThread();
        return workers == 0 ? this->addWorker(nullptr, event::WorkerReason::Rescue)
                            : Admission::Accepted;
    }

    [[nodiscard]] bool survivesShutdown(const ScheduledTask<R>& task) const {
        if (task.isPeriodic()) return policies_.continuePeriodicAfterShutdown;
        return policies_.executeDelayedAfterShutdown || task.dueTime() <= R::now();
    }

    bool canRunInCurrentRunState(const ScheduledTask<R>& task) override {
        const Control seen = this->ctl();
        return seen.running() || (!seen.stopped() && survivesShutdown(task));
    }

    Ending reExecutePeriodic(ScheduledTask<R>& task) override {
        if (canRunInCurrentRunState(task))
            return enqueue(task) == Error::None ? Ending::Returned : Ending::Threw;
        task.cancel(false);
        return Ending::Returned;
    }

    void cancelledInQueue(ScheduledTask<R>& task) override {
        if (policies_.removeOnCancel) this->takeOut(task, event::DequeueCause::Cancelled);
    }

    /// A task's destructor and its work's are the user's code, so they wait for the lock's release.
    std::function<void()> onShutdown() override {
        std::vector<TaskRef<R>> queued = this->queue().snapshot();
        std::vector<ScheduledTask<R>*> cancelled;
        for (const TaskRef<R>& each : queued) {
            auto& task = static_cast<ScheduledTask<R>&>(*each);
            const bool unwanted = !survivesShutdown(task) || task.isCancelled();
            if (unwanted && this->dequeue(task, event::DequeueCause::Cancelled) &&
                task.cancelKeepingWork(false) == FutureTask<R>::Cancelled::WhileIdle)
                cancelled.push_back(&task);
        }
        return [queued = std::move(queued), cancelled = std::move(cancelled)] {
            for (ScheduledTask<R>* task : cancelled) task->releaseWork();
        };
    }

    SchedulePolicies policies_;
    typename R::template Counter<std::uint64_t> sequence_ = 0;
};

}  // namespace poolscope
