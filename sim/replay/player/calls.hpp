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
    if (call.timeout) return {javaName(future.get(after(stage_.now(), *call.timeout)))};
    beginWait({.what = Wait::For::Task, .task = &task, .inTask = inTask});
    const Error error = future.get();
    endWait();
    return {javaName(error)};
}

/// Notes a wait with no timeout, in case the thread is still in it when the run ends.
template <class R>
void Player<R>::beginWait(Wait wait) {
    const SimThread& self = stage_.scheduler().self();
    waits_[self.number()] = {&self, std::move(wait)};
}

template <class R>
void Player<R>::endWait() {
    waits_.erase(stage_.scheduler().self().number());
}

}  // namespace poolscope::sim
