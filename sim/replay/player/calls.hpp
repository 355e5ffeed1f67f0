#pragma once

#include "sim/replay/player/hand_over.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/pool_calls.hpp"

// The calls of a timeline or of a task's steps. Each gives Java's error, or an empty one.
namespace poolscope::sim {

template <class R>
std::string_view Player<R>::perform(const Plan& plan, PlayedTask* inTask, Nanos due,
                                    std::int64_t repeat, Random stream) {
    const Call& call = *plan.call;
    if (handsOverTask(call.verb)) {
        const Handle task = makeTask(plan, inTask, due, plan.numberOf(repeat), stream);
        stage_.emit(call.pool, event::TaskDue{&Tasks::of(task)});
        return javaName(handOver(task));
    }
    stage_.scheduler().countEvent();
    return namesTask(call.verb) ? callOnTask(call, lookUp(call.task, inTask), inTask)
                                : callOnPool(call);
}

template <class R>
std::string_view Player<R>::callOnTask(const Call& call, PlayedTask* task, PlayedTask* inTask) {
    // Another task may take over the name while this call waits.
    const Handle keepAlive(task == nullptr ? nullptr : &Tasks::objectOf(*task));
    const std::size_t pool = task == nullptr ? call.pool : task->pool();
    stage_.emit(pool, event::CallBegin{&call, task});
    const Reply reply =
        task == nullptr ? Reply{kNoSuchTaskError} : replyOnTask(call, *task, inTask);
    stage_.emit(pool, event::Return{&call, task, reply.result, reply.error});
    return reply.error;
}

template <class R>
auto Player<R>::replyOnTask(const Call& call, PlayedTask& task, PlayedTask* inTask) -> Reply {
    // A scheduled pool wraps what `execute` is given, and the caller never sees that future.
    const bool hasFuture = task.call->verb != Verb::Execute;
    if (call.verb == Verb::Remove) {
        const bool wrapped = !hasFuture && task.kind == TaskKind::Scheduled;
        return {.result = !wrapped && pools_[task.pool()]->remove(Tasks::objectOf(task))};
    }
    if (!hasFuture) return {kNoFutureError};
    FutureTask<R>& future = *Tasks::futureOf(task);
    if (call.verb == Verb::Cancel) return {.result = future.cancel(call.interrupt)};
    return {
        javaName(awaitTask(task, inTask, after(stage_.now(), call.timeout.value_or(kForever))))};
}

/// False if a wait would end before it began.
template <class R>
bool Player<R>::mayWaitUntil(Nanos deadline) {
    return deadline > stage_.now() && !stage_.scheduler().self().isInterrupted();
}

template <class R>
Error Player<R>::awaitTask(PlayedTask& task, PlayedTask* inTask, Nanos deadline) {
    FutureTask<R>& future = *Tasks::futureOf(task);
    if (task.isDone() || !mayWaitUntil(deadline)) return future.get(deadline);
    const event::Wait wait{inTask, event::WaitReason::Task, &task, task.pool(), deadline};
    const Nanos since = stage_.now();
    beginWait(wait);
    const Error error = future.get(deadline);
    endWait(wait, since, waitOutcome(error));
    return error;
}

/// A wait belongs to the pool that it is for, or else to that of the task that waits.
inline std::size_t poolOf(const event::Wait& wait) {
    const bool forPool =
        wait.reason != event::WaitReason::Permit && wait.reason != event::WaitReason::Dependency;
    return forPool ? wait.subject : wait.inTask->call->pool;
}

template <class R>
void Player<R>::beginWait(const event::Wait& wait) {
    stage_.emit(poolOf(wait), event::WaitBegin{wait});
    if (wait.deadline != kForever) return;
    using event::WaitReason;
    const Wait::For what = wait.reason == WaitReason::Task   ? Wait::For::Task
                           : wait.reason == WaitReason::Room ? Wait::For::Room
                                                             : Wait::For::Permit;
    const SimThread& self = stage_.scheduler().self();
    waits_[self.number()] = {&self,
                             {.what = what,
                              .task = wait.task,
                              .resource = what == Wait::For::Permit ? wait.subject : 0,
                              .inTask = wait.inTask}};
}

template <class R>
void Player<R>::endWait(const event::Wait& wait, Nanos since, event::WaitOutcome outcome) {
    waits_.erase(stage_.scheduler().self().number());
    stage_.emit(poolOf(wait), event::WaitEnd{wait, since, outcome});
}

}  // namespace poolscope::sim
