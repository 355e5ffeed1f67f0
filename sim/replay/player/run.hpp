#pragma once

#include <map>
#include <string_view>
#include <variant>

#include "sim/replay/player/player_class.hpp"

// A run from start to end.
namespace poolscope::sim {

template <class R>
Player<R>::Player(const Scenario& scenario, const RunOptions& options)
    : stage_(scenario, options.chooser, options.listeners), pools_(*this), options_(&options) {
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        if (pools_.traits(pool).watchesWaits) waits_.addWatcher(pool, pools_[pool]);
    }
}

template <class R>
Result Player<R>::play() {
    pools_.start();
    startTimeline();
    startSources();
    stage_.run();

    stopped_ = true;
    stage_.analysis().inspect(endState());
    for (const auto& source : sources_) source->stop();
    for (const Handle& handle : ledger_.liveTasks()) {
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
        perform(timeline_[position.entry],
                {nullptr, position.at, position.repeat, timelineStream(position)});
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
        const Handle task =
            makeTask(plan, originOfPool(scenario, plan.call->pool), nullptr, position.at,
                     plan.numberOf(position.repeat), drawFor(plan, timelineStream(position)));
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

template <class R>
EndState Player<R>::endState() {
    EndState end;
    end.time = stage_.now();
    end.quiet = stage_.scheduler().isQuiet();
    end.moreMayCome =
        stage_.scheduler().hasTurns() && submitsAfter(stage_.scenario().timeline, end.time);
    for (const auto& source : sources_) {
        end.lostClients.push_back(source->lostClients());
        end.moreMayCome = end.moreMayCome || source->hasPlans();
    }
    end.holders = resources_.holders();
    return end;
}

}  // namespace poolscope::sim
