#pragma once

#include <map>
#include <string_view>
#include <variant>

#include "sim/replay/player/body.hpp"
#include "sim/replay/player/pool_factory.hpp"

// A run from start to end.
namespace poolscope::sim {

template <class R>
Player<R>::Player(const Scenario& scenario, const RunOptions& options)
    : stage_(scenario, options.chooser, options.listeners),
      options_(&options),
      named_(namedTasks(scenario)),
      cpus_(stage_.scheduler(), scenario.machine.cpus) {
    for (const PoolSpec& spec : scenario.pools)
        pools_.push_back(makePool<R>(spec, PoolHooks<R, Player>(*this, pools_.size())));
    for (const Resource& resource : scenario.resources) resources_.emplace_back(resource.permits);
}

template <class R>
Result Player<R>::play() {
    const Scenario& scenario = stage_.scenario();
    for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
        if (scenario.pools[pool].kind == PoolKind::Tomcat) pools_[pool]->prestartAllCoreThreads();
    }
    startTimeline();
    startSources();
    stage_.scheduler().run(scenario.until.value_or(kForever));

    const std::vector<Handle> live = ledger_.liveTasks();
    stage_.analysis().inspect(endState(live));
    for (const auto& source : sources_) source->stop();
    for (const Handle& handle : live) {
        PlayedTask& task = Tasks::of(handle);
        // A periodic task that waits for its next run is not behind with anything.
        abandon(task, Fate::Unfinished);
        settle(task, Fate::Unfinished);
    }
    for (TimelineCursor& caller : callers_) settleUnmadeCalls(caller);
    stage_.finishListeners();
    return stage_.analysis().conclude();
}

template <class R>
void Player<R>::startTimeline() {
    const std::vector<TimelineEntry>& entries = stage_.scenario().timeline;
    std::map<std::string_view, TimelineCursor*> byName;
    timeline_.reserve(entries.size());
    for (const TimelineEntry& entry : entries) {
        TimelineCursor*& caller = byName[entry.caller];
        if (caller == nullptr) {
            caller = &callers_.emplace_back(entries);
            stage_.scheduler().spawn(entry.caller,
                                     [this, cursor = caller] { playCaller(*cursor); });
        }
        caller->add(timeline_.size());
        timeline_.emplace_back(entry.call);
    }
}

template <class R>
void Player<R>::playCaller(TimelineCursor& cursor) {
    while (!cursor.done()) {
        stage_.scheduler().awaitTurn(cursor.next().at, cursor.next().entry);
        const TimelineCursor::Position position = cursor.take();
        perform(timeline_[position.entry], nullptr, position.at, position.repeat,
                timelineStream(position));
    }
}

template <class R>
Random Player<R>::timelineStream(const TimelineCursor::Position& position) const {
    const Random stream = Random(stage_.scenario().seed).branch("timeline");
    return stream.branch(timeline_[position.entry].call->id)
        .branch(static_cast<std::uint64_t>(position.repeat));
}

/// The tasks that are stuck behind a blocked caller are unfinished too.
template <class R>
void Player<R>::settleUnmadeCalls(TimelineCursor& cursor) {
    const Scenario& scenario = stage_.scenario();
    while (!cursor.done() && cursor.next().at <= scenario.until.value_or(limits::kTime)) {
        stage_.scheduler().countEvent();
        const TimelineCursor::Position position = cursor.take();
        const Plan& plan = timeline_[position.entry];
        if (!handsOverTask(plan.call->verb)) continue;
        const Handle task = makeTask(plan, nullptr, position.at, plan.numberOf(position.repeat),
                                     timelineStream(position));
        stage_.emit(plan.call->pool, event::TaskDue{&Tasks::of(task)},
                    &scenario.timeline[position.entry].caller);
        settle(Tasks::of(task), Fate::Unfinished);
    }
}

template <class R>
void Player<R>::startSources() {
    const Scenario& scenario = stage_.scenario();
    const bool mayBeHeldUp = holdsUpCallers(scenario);
    for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
        // Closed loops go last, as they still do once `expand` has moved the rest to the timeline.
        const bool closed = std::holds_alternative<ClosedLoop>(scenario.sources[index].form);
        const std::size_t rank =
            scenario.timeline.size() + index + (closed ? scenario.sources.size() : 0);
        sources_.push_back(std::make_unique<SourcePlayer<Player>>(*this, index, rank, mayBeHeldUp));
    }
}

/// Its client is still to give up on it, which ends any wait in it or for it.
template <class R>
bool Player<R>::willBeCancelled(const TaskRecord* task) const {
    return task != nullptr && task->source != kNoSource && playedTask(task).accepted &&
           !playedTask(task).answered &&
           stage_.scenario().sources[static_cast<std::size_t>(task->source)].cancelOnTimeout;
}

template <class R>
EndState Player<R>::endState(const std::vector<Handle>& tasks) {
    EndState end;
    end.time = stage_.now();
    end.quiet = stage_.scheduler().isQuiet();
    end.moreMayCome =
        stage_.scheduler().hasTurns() && handsOverAfter(stage_.scenario().timeline, end.time);
    for (const auto& [number, entry] : waits_) {
        const auto& [thread, wait] = entry;
        if (thread->waiting() != Waiting::Parked) continue;  // It is being woken.
        if (willBeCancelled(wait.inTask) || willBeCancelled(wait.task)) continue;
        end.waits.push_back(wait);
        end.waits.back().thread = thread->name();
        if (thread->group() != SimThread::kNoGroup)
            end.waits.back().workerOf = static_cast<std::size_t>(thread->group());
    }
    end.holders.resize(resources_.size());
    for (const Handle& handle : tasks) {
        PlayedTask& task = Tasks::of(handle);
        if (!task.hasExtras) continue;
        for (const std::size_t resource : ledger_.extrasOf(task).permits)
            end.holders[resource].push_back(&task);
    }
    // One that is being woken has been granted its permit.
    for (const auto& [number, entry] : waits_) {
        const auto& [thread, wait] = entry;
        if (wait.what == Wait::For::Permit && thread->waiting() != Waiting::Parked)
            end.holders[wait.resource].push_back(wait.inTask);
    }
    for (const auto& source : sources_) {
        end.lostClients.push_back(source->lostClients());
        end.moreMayCome = end.moreMayCome || source->hasPlans();
    }
    return end;
}

}  // namespace poolscope::sim
