#pragma once

#include <algorithm>

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// invokeAll and invokeAny, as Java's AbstractExecutorService has them.
namespace poolscope::sim {

/// Goes through the tasks that one such call lists, with their counts.
class InvokedTasks {
public:
    InvokedTasks(const Plan& plan, const Occasion& occasion) : plan_(&plan), occasion_(&occasion) {}

    [[nodiscard]] bool done() const { return at_ == plan_->steps.size(); }
    [[nodiscard]] const Plan& plan() const { return plan_->steps[at_]; }
    [[nodiscard]] Random stream() const { return stepStream(occasion_->stream, at_, repeat_); }
    [[nodiscard]] std::uint32_t number() const {
        return plan_->numberOfInvoked(plan(), occasion_->repeat, repeat_);
    }

    void advance() {
        if (++repeat_ < plan().repeats()) return;
        repeat_ = 0;
        ++at_;
    }

private:
    const Plan* plan_;
    const Occasion* occasion_;
    std::size_t at_ = 0;
    std::int64_t repeat_ = 0;
};

/// However the call ends, it cancels those of its tasks that have not.
template <class R>
[[gnu::noinline]] Error Player<R>::invoke(const Plan& plan, const Occasion& occasion) {
    const auto invocation = invocations_.emplace(invocations_.end());
    const Error error = plan.call->verb == Verb::InvokeAll ? invokeAll(plan, occasion, *invocation)
                                                           : invokeAny(plan, occasion, *invocation);
    for (const Handle& handle : invocation->tasks) {
        PlayedTask& task = Tasks::of(handle);
        if (task.hasExtras()) ledger_.extrasOf(task).invocation = nullptr;
        // invokeAny never gets the future of a task whose `execute` threw.
        if (task.accepted || (task.placed && plan.call->verb == Verb::InvokeAll))
            cancel(task, true);
    }
    invocations_.erase(invocation);
    return error;
}

template <class R>
Error Player<R>::submitNext(InvokedTasks& next, const Occasion& occasion, Invocation<R>& invocation,
                            bool reportsEnd) {
    const Handle handle =
        announceTask(next.plan(), {occasion.inTask, stage_.now(), 0, next.stream()}, next.number());
    next.advance();
    invocation.tasks.push_back(handle);
    PlayedTask& task = Tasks::of(handle);
    const PoolTraits& traits = pools_.traits(task.pool());
    task.wrapped = traits.timed || (reportsEnd && traits.isThreadPool);
    if (reportsEnd) ledger_.extrasOf(task).invocation = &invocation;
    return submitNew(handle);
}

/// Neither a task's failure nor the timeout is an error: the futures tell of those.
template <class R>
Error Player<R>::invokeAll(const Plan& plan, const Occasion& occasion, Invocation<R>& invocation) {
    const Nanos deadline = deadlineAfter(plan.call->timeout);
    for (InvokedTasks next(plan, occasion); !next.done();) {
        if (stage_.now() >= deadline) return Error::None;
        if (const Error error = submitNext(next, occasion, invocation, false); error != Error::None)
            return error;
    }
    for (const Handle& task : invocation.tasks) {
        const Error error = get(Tasks::of(task), {occasion.inTask, plan.blocking}, deadline);
        if (error == Error::Timeout) break;
        if (error == Error::Interrupted || error == Error::Rejected) return error;
    }
    return Error::None;
}

/// Submits the next task only while none has succeeded.
template <class R>
Error Player<R>::invokeAny(const Plan& plan, const Occasion& occasion, Invocation<R>& invocation) {
    const Nanos deadline = deadlineAfter(plan.call->timeout);
    bool waited = false;
    for (InvokedTasks next(plan, occasion); !next.done() || !invocation.allTaken();) {
        Error error = Error::None;
        if (PlayedTask* const ended = invocation.poll()) {
            if (Tasks::futureOf(*ended)->get() == Error::None) return Error::None;
        } else if (!next.done()) {
            error = submitNext(next, occasion, invocation, true);
        } else {
            // Java's first wait has the whole timeout, however long submitting took.
            error = awaitAny(
                invocation, {occasion.inTask, plan.blocking},
                std::exchange(waited, true) ? deadline : deadlineAfter(plan.call->timeout));
        }
        if (error != Error::None) return error;
    }
    return Error::Execution;
}

/// The wait is reported as one for the first task that has not ended.
template <class R>
Error Player<R>::awaitAny(Invocation<R>& invocation, Waiter waiter, Nanos deadline) {
    const auto await = [&] { return errorOf(invocation.await(deadline)); };
    const auto first = std::find_if(invocation.tasks.begin(), invocation.tasks.end(),
                                    [](const Handle& task) { return !Tasks::of(task).isDone(); });
    if (first == invocation.tasks.end() || !mayWaitUntil(deadline)) return await();
    const PlayedTask& task = Tasks::of(*first);
    if (watchingExecutor() == &pools_[task.pool()]) waiter.blocking.managed = true;
    return wait({waiter.task, event::WaitReason::Task, &task, task.pool(), deadline},
                waiter.blocking, await);
}

}  // namespace poolscope::sim
