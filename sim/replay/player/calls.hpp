#pragma once

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// The calls of a timeline or of a task's steps. Each gives Java's error, or an empty one.
namespace poolscope::sim {

#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wswitch"
template <class R>
std::string_view Player<R>::perform(const Plan& plan, const CallContext& context) {
    const Call& call = *plan.call;
    PlayedTask* const inTask = context.inTask;
    if (!handsOverTask(call.verb)) stage_.scheduler().countEvent();
    switch (call.verb) {
        case Verb::Execute:
        case Verb::Submit:
        case Verb::Schedule:
        case Verb::ScheduleAtFixedRate:
        case Verb::ScheduleWithFixedDelay:
            return javaName(submitNew(announceTask(plan, context, plan.numberOf(context.repeat))));
        case Verb::InvokeAll:
        case Verb::InvokeAny:
            return traced(call, nullptr,
                          [&] { return Reply{javaName(invoker_.invoke(plan, context))}; });
        case Verb::Get:
        case Verb::Cancel:
        case Verb::Remove:
            return named_.forEach(call.task, inTask, [&](PlayedTask* task) {
                return callOnTask(call, task, {inTask, plan.blocking});
            });
        case Verb::AwaitTermination:
            return traced(call, nullptr, [&] {
                return awaitTermination(call, {inTask, plan.blocking});
            });
        case Verb::Close:
            return traced(call, nullptr, [&] { return close(call.pool, {inTask, plan.blocking}); });
        case Verb::Shutdown:
            return traced(call, nullptr, [&] {
                pools_[call.pool].shutdown();
                return Reply{};
            });
        case Verb::ShutdownNow:
            return traced(call, nullptr, [&] { return shutdownNow(call.pool); });
        case Verb::Stats:
            return traced(call, nullptr, [&] {
                stats_ = pools_[call.pool].stats();
                return Reply{.result = &stats_};
            });
        case Verb::Purge:
        case Verb::SetCorePoolSize:
        case Verb::SetMaximumPoolSize:
        case Verb::SetKeepAliveTime:
        case Verb::AllowCoreThreadTimeOut:
        case Verb::SetRejection:
        case Verb::PrestartCoreThread:
        case Verb::PrestartAllCoreThreads:
        case Verb::FailThreadCreation:
            return traced(call, nullptr, [&] {
                const auto reply = pools_.configure(call);
                return Reply{javaName(reply.error), reply.result};
            });
        case Verb::Use:
            if (call.hasSteps) return steps_.useForSteps(*inTask, plan, context.stream);
            [[fallthrough]];
        case Verb::Sleep:
        case Verb::Compute:
            return javaName(steps_.takeTime(*inTask, plan, drawFor(plan, context.stream).duration,
                                            plan.leaks(context.stream)));
        case Verb::Acquire:
            return javaName(resources_.acquire(*inTask, plan, plan.leaks(context.stream)));
        case Verb::Release:
            resources_.release(*inTask, call.resource);
            break;
        case Verb::Call:
            return javaName(steps_.callDependency(*inTask, plan, context.stream));
    }
    return {};
}
#pragma GCC diagnostic pop

/// Reports the call's begin, makes it, and reports its return.
template <class R>
std::string_view Player<R>::traced(const Call& call, const PlayedTask* task, const auto& make) {
    const std::size_t pool = task == nullptr ? call.pool : task->pool();
    stage_.emit(pool, event::CallBegin{&call, task});
    const Reply reply = make();
    stage_.emit(pool, event::Return{&call, task, reply.result, reply.error});
    return reply.error;
}

template <class R>
std::string_view Player<R>::callOnTask(const Call& call, PlayedTask* task, const Waiter& waiter) {
    // Another task may take over the name while this call waits.
    const Handle keepAlive(task == nullptr ? nullptr : &Tasks::objectOf(*task));
    return traced(call, task, [&]() -> Reply {
        if (task == nullptr) return {kNoSuchTaskError};
        // A scheduled pool makes a future of what `execute` is given, but the caller never sees it.
        const bool hasFuture = task->call->verb != Verb::Execute;
        const bool hidden = task->wrapped || (!hasFuture && task->kind == TaskKind::Scheduled);
        if (call.verb == Verb::Remove) return {.result = !hidden && pools_.remove(*task)};
        if (!hasFuture) return {kNoFutureError};
        if (call.verb == Verb::Cancel) return {.result = cancel(*task, call.interrupt)};
        return {javaName(get(*task, waiter, waits_.deadlineAfter(call.timeout)))};
    });
}

template <class R>
bool Player<R>::cancel(PlayedTask& task, bool interrupt) {
    FutureTask<R>& future = *Tasks::futureOf(task);
    return task.wrapped ? future.FutureTask<R>::cancel(interrupt)
                        : pools_[task.pool()].cancel(future, interrupt);
}

template <class R>
Error Player<R>::get(PlayedTask& task, Waiter waiter, Nanos deadline) {
    FutureTask<R>& future = *Tasks::futureOf(task);
    ExecutorService<R>* const own = waits_.watcher();
    if (own == &pools_[task.pool()] && !task.isDone() &&
        own->helpJoin(future, deadline != kForever))
        waiter.blocking.managed = true;
    const auto await = [&] { return future.get(deadline); };
    if (task.isDone() || !waits_.mayWaitUntil(deadline)) return await();
    return waits_.during({waiter.task, event::WaitReason::Task, &task, task.pool(), deadline},
                         waiter.blocking, await);
}

template <class R>
auto Player<R>::shutdownNow(std::size_t pool) -> Reply {
    const std::vector<Handle> drained = pools_[pool].shutdownNow();
    drainedIds_.clear();
    for (const Handle& task : drained) drainedIds_.push_back(taskId(Tasks::of(task)));
    return {.result = std::span<const std::string>(drainedIds_)};
}

template <class R>
auto Player<R>::awaitTermination(const Call& call, const Waiter& waiter) -> Reply {
    ExecutorService<R>& pool = pools_[call.pool];
    const Nanos deadline = waits_.deadlineAfter(call.timeout);
    const auto await = [&] { return errorOf(pool.awaitTermination(deadline)); };
    const Error error = pool.isTerminated() || !waits_.mayWaitUntil(deadline)
                            ? await()
                            : waits_.during({waiter.task, event::WaitReason::Termination, nullptr,
                                             call.pool, deadline},
                                            waiter.blocking, await);
    if (error != Error::None && error != Error::Timeout) return {javaName(error)};
    return {.result = error == Error::None};
}

template <class R>
auto Player<R>::close(std::size_t index, const Waiter& waiter) -> Reply {
    ExecutorService<R>& pool = pools_[index];
    pool.shutdown();  // Only now can it tell whether there is anything to wait for.
    if (pool.isTerminated()) return {};
    return {javaName(waits_.during({waiter.task, event::WaitReason::Termination, nullptr, index},
                                   waiter.blocking, [&] {
                                       pool.close();
                                       return Error::None;
                                   }))};
}

}  // namespace poolscope::sim
