#pragma once

#include "model/pool/scheduled_pool.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// Making a task, handing it to its pool, and finding it again by name.
namespace poolscope::sim {

inline constexpr std::uint64_t kTasksBetweenProgressReports = 65'536;

inline event::Wait waitForRoom(const PlayedTask& task) {
    return {task.parent, event::WaitReason::Room, &task, task.pool()};
}

template <class R>
[[gnu::always_inline]] inline auto Player<R>::makeTask(const Plan& plan, PlayedTask* parent,
                                                       Nanos due, std::uint32_t number,
                                                       Random stream) -> Handle {
    const Call& call = *plan.call;
    const bool scheduled = stage_.scenario().pools[call.pool].kind == PoolKind::Scheduled;
    const TaskKind kind = scheduled
                              ? TaskKind::Scheduled
                              : (call.verb == Verb::Execute ? TaskKind::Plain : TaskKind::Future);
    Handle handle = ledger_.make(plan, kind, parent);
    PlayedTask& task = Tasks::of(handle);
    task.due = due + call.delay;
    task.number = number;
    task.drawFrom(stream);
    if (ledger_.made() % kTasksBetweenProgressReports == 0 && options_->progress)
        options_->progress(stage_.now(), ledger_.made());
    return handle;
}

template <class R>
[[gnu::always_inline]] inline Error Player<R>::handOver(const Handle& handle) {
    PlayedTask& task = Tasks::of(handle);
    stage_.scheduler().countEvent();
    task.called = true;
    stage_.emit(task.pool(), event::CallBegin{task.call, &task});
    const Nanos since = stage_.now();
    const Error error = giveToPool(handle);
    if (task.blocked) endWait(waitForRoom(task), since, waitOutcome(error));
    if (error == Error::None) {
        stage_.emit(task.pool(), event::Return{task.call, &task, {}, {}});
        task.accepted = true;
        if (!named_.empty()) remember(handle);
    } else {
        stage_.emit(task.pool(), event::Return{task.call, &task, {}, javaName(error)});
        if (!task.placed) settle(task, Fate::Rejected);
    }
    return error;
}

template <class R>
[[gnu::always_inline]] inline Error Player<R>::giveToPool(const Handle& handle) {
    PlayedTask& task = Tasks::of(handle);
    Pool& pool = *pools_[task.pool()];
    if (task.kind != TaskKind::Scheduled) return pool.execute(handle);
    Timing timing{.delay = task.call->delay, .period = task.call->period};
    if (task.call->verb == Verb::ScheduleAtFixedRate) timing.repeat = Repeat::FixedRate;
    if (task.call->verb == Verb::ScheduleWithFixedDelay) timing.repeat = Repeat::FixedDelay;
    return static_cast<ScheduledPool<R, PoolHooks<R, Player>>&>(pool).schedule(
        Tasks::scheduledOf(task), timing);
}

template <class R>
void Player<R>::noteBlocked(PlayedTask& task) {
    task.blocked = true;
    beginWait(waitForRoom(task));
}

/// Files the task under each name that some call uses for it: its whole id, or its id below one of
/// its ancestors.
template <class R>
void Player<R>::remember(const Handle& handle) {
    const PlayedTask& task = Tasks::of(handle);
    const std::string id = taskId(task);
    if (named_.contains(id)) byName_[id] = handle;
    for (const TaskRecord* above = task.parent; above != nullptr; above = above->parent) {
        PlayedTask& ancestor = playedTask(above);
        if (ancestor.settled || ancestor.plan->named.empty()) continue;
        const std::string name = id.substr(taskId(ancestor).size() + 1);
        if (ancestor.plan->named.contains(name)) ledger_.extrasOf(ancestor).children[name] = handle;
    }
}

template <class R>
PlayedTask* Player<R>::lookUp(const std::string& name, PlayedTask* inTask) {
    const auto findIn = [&](const typename Tasks::Scope& scope) {
        const auto found = scope.find(name);
        return found == scope.end() ? nullptr : &Tasks::of(found->second);
    };
    PlayedTask* const child = inTask != nullptr && inTask->hasExtras
                                  ? findIn(ledger_.extrasOf(*inTask).children)
                                  : nullptr;
    return child != nullptr ? child : findIn(byName_);
}

}  // namespace poolscope::sim
