#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <list>
#include <utility>

#include "sim/replay/player/waits.hpp"
#include "sim/replay/task/ledger.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

/// Goes through the tasks that one such call lists, with their counts.
class InvokedTasks {
public:
    InvokedTasks(const Plan& plan, const CallContext& context) : plan_(&plan), context_(&context) {}

    [[nodiscard]] bool done() const { return at_ == plan_->steps.size(); }
    [[nodiscard]] const Plan& plan() const { return plan_->steps[at_]; }
    [[nodiscard]] Random stream() const { return stepStream(context_->stream, at_, repeat_); }
    [[nodiscard]] std::uint32_t number() const {
        return plan_->numberOfInvoked(plan(), context_->repeat, repeat_);
    }

    void advance() {
        if (++repeat_ < plan().repeats()) return;
        repeat_ = 0;
        ++at_;
    }

private:
    const Plan* plan_;
    const CallContext* context_;
    std::size_t at_ = 0;
    std::int64_t repeat_ = 0;
};

/// invokeAll and invokeAny, as Java's AbstractExecutorService has them.
template <class R, class Host>
class Invoker {
public:
    Invoker(Host& host, Waits<R>& waits) : host_(&host), waits_(&waits) {}

    /// However the call ends, it cancels those of its tasks that have not.
    Error invoke(const Plan& plan, const CallContext& context) {
        const auto invocation = invocations_.emplace(invocations_.end());
        const Error error = plan.call->verb == Verb::InvokeAll
                                ? invokeAll(plan, context, *invocation)
                                : invokeAny(plan, context, *invocation);
        for (const Handle& handle : invocation->tasks) {
            PlayedTask& task = Tasks::of(handle);
            if (task.hasExtras()) host_->ledger().extrasOf(task).invocation = nullptr;
            // invokeAny never gets the future of a task whose `execute` threw.
            if (task.accepted || (task.placed && plan.call->verb == Verb::InvokeAll))
                host_->cancel(task, true);
        }
        invocations_.erase(invocation);
        return error;
    }

private:
    using Tasks = Ledger<R, Host>;
    using Handle = TaskRef<R>;

    Error submitNext(InvokedTasks& next, const CallContext& context, Invocation<R>& invocation,
                     bool reportsEnd) {
        const Handle handle = host_->announceTask(
            next.plan(), {context.inTask, host_->stage().now(), 0, next.stream()}, next.number());
        next.advance();
        invocation.tasks.push_back(handle);
        PlayedTask& task = Tasks::of(handle);
        const PoolTraits& traits = host_->pools().traits(task.pool());
        task.wrapped = traits.timed || (reportsEnd && traits.isThreadPool);
        if (reportsEnd) host_->ledger().extrasOf(task).invocation = &invocation;
        return host_->submitNew(handle);
    }

    /// Neither a task's failure nor the timeout is an error: the futures tell of those.
    Error invokeAll(const Plan& plan, const CallContext& context, Invocation<R>& invocation) {
        const Nanos deadline = waits_->deadlineAfter(plan.call->timeout);
        for (InvokedTasks next(plan, context); !next.done();) {
            if (host_->stage().now() >= deadline) return Error::None;
            if (const Error error = submitNext(next, context, invocation, false);
                error != Error::None)
                return error;
        }
        for (const Handle& task : invocation.tasks) {
            const Error error =
                host_->get(Tasks::of(task), {context.inTask, plan.blocking}, deadline);
            if (error == Error::Timeout) break;
            if (error == Error::Interrupted || error == Error::Rejected) return error;
        }
        return Error::None;
    }

    /// Submits the next task only while none has succeeded.
    Error invokeAny(const Plan& plan, const CallContext& context, Invocation<R>& invocation) {
        const Nanos deadline = waits_->deadlineAfter(plan.call->timeout);
        bool waited = false;
        for (InvokedTasks next(plan, context); !next.done() || !invocation.allTaken();) {
            Error error = Error::None;
            if (PlayedTask* const ended = invocation.poll()) {
                if (Tasks::futureOf(*ended)->get() == Error::None) return Error::None;
            } else if (!next.done()) {
                error = submitNext(next, context, invocation, true);
            } else {
                // Java's first wait has the whole timeout, however long submitting took.
                error = awaitAny(invocation, {context.inTask, plan.blocking},
                                 std::exchange(waited, true)
                                     ? deadline
                                     : waits_->deadlineAfter(plan.call->timeout));
            }
            if (error != Error::None) return error;
        }
        return Error::Execution;
    }

    /// The wait is reported as one for the first task that has not ended.
    Error awaitAny(Invocation<R>& invocation, Waiter waiter, Nanos deadline) {
        const auto await = [&] { return errorOf(invocation.await(deadline)); };
        const auto first =
            std::find_if(invocation.tasks.begin(), invocation.tasks.end(),
                         [](const Handle& task) { return !Tasks::of(task).isDone(); });
        if (first == invocation.tasks.end() || !waits_->mayWaitUntil(deadline)) return await();
        const PlayedTask& task = Tasks::of(*first);
        if (waits_->watcher() == &host_->pools()[task.pool()]) waiter.blocking.managed = true;
        return waits_->during({waiter.task, event::WaitReason::Task, &task, task.pool(), deadline},
                              waiter.blocking, await);
    }

    Host* host_;
    Waits<R>* waits_;
    std::list<Invocation<R>> invocations_;  ///< Those under way. No stack may own them.
};

}  // namespace poolscope::sim
