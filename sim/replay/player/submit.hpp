#pragma once

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// Making a task, and giving it to its pool.
namespace poolscope::sim {

inline constexpr std::uint64_t kTasksBetweenProgressReports = 65'536;

template <class R>
[[gnu::always_inline]] inline auto Player<R>::makeTask(const Plan& plan, std::uint16_t origin,
                                                       PlayedTask* parent, Nanos due,
                                                       std::uint32_t number, TaskDraw draw)
    -> Handle {
    const Call& call = *plan.call;
    const TaskKind untimed = call.verb == Verb::Execute ? TaskKind::Plain : TaskKind::Future;
    Handle handle =
        ledger_.make(plan, pools_.traits(call.pool).timed ? TaskKind::Scheduled : untimed, parent);
    PlayedTask& task = Tasks::of(handle);
    task.due = due + call.delay;
    task.number = number;
    task.origin = origin;
    task.draw = draw;
    if (ledger_.made() % kTasksBetweenProgressReports == 0 && options_->progress)
        options_->progress(stage_.now(), ledger_.made());
    return handle;
}

template <class R>
[[gnu::noinline]] auto Player<R>::announceTask(const Plan& plan, const CallContext& context,
                                               std::uint32_t number) -> Handle {
    Handle task = makeTask(plan, originOfPool(stage_.scenario(), plan.call->pool), context.inTask,
                           context.due, number, drawFor(plan, context.stream));
    stage_.emit(plan.call->pool, event::TaskDue{&Tasks::of(task)});
    return task;
}

inline event::Wait waitForRoom(const PlayedTask& task) {
    return {task.parent, event::WaitReason::Room, &task, task.pool()};
}

template <class R>
[[gnu::always_inline]] inline Error Player<R>::submit(const Handle& handle) {
    PlayedTask& task = Tasks::of(handle);
    stage_.scheduler().countEvent();
    task.called = true;
    stage_.emit(task.pool(), event::CallBegin{task.call, &task});
    const Nanos since = stage_.now();
    const Error error = pools_.submit(handle);
    if (task.blocked) [[unlikely]]
        noteUnblocked(task, since, error);
    if (error == Error::None) {
        stage_.emit(task.pool(), event::Return{task.call, &task, {}, {}});
        task.accepted = true;
        if (named_.areNeeded()) named_.remember(handle);
    } else {
        stage_.emit(task.pool(), event::Return{task.call, &task, {}, javaName(error)});
        if (!task.placed) settle(task, Fate::Rejected);
    }
    return error;
}

/// No ManagedBlocker is around this wait, so it cannot be refused.
template <class R>
void Player<R>::noteBlocked(PlayedTask& task) {
    task.blocked = true;
    waits_.begin(waitForRoom(task), {.pinned = task.plan->callerPinned});
}

template <class R>
[[gnu::noinline]] void Player<R>::noteUnblocked(PlayedTask& task, Nanos since, Error error) {
    waits_.end(waitForRoom(task), since, error);
    waits_.endBlocking(task.parent, {.pinned = task.plan->callerPinned});
}

}  // namespace poolscope::sim
