#pragma once

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// What a task does when it runs.
namespace poolscope::sim {

template <class R>
[[gnu::always_inline]] inline Ending Player<R>::runBody(PlayedTask& task) {
    const Call& call = *task.call;
    watchdog_.noteStart();
    task.started = stage_.now();
    task.ended = kNotYet;
    task.ranOnCaller = task.refused;
    stage_.emit(call.pool, event::TaskStart{&task});

    Fate outcome = Fate::Completed;
    if (call.hasSteps) {
        outcome = runOwnSteps(task);
    } else if (const Error error = steps_.sleep(task, *task.plan, task.draw.duration);
               error != Error::None) {
        outcome = error == Error::Interrupted ? Fate::Interrupted : Fate::Failed;
    }
    if (outcome == Fate::Completed && throwsAtEnd(task)) outcome = Fate::Failed;

    task.ended = stage_.now();
    task.fate = outcome;
    stage_.emit(call.pool, event::TaskEnd{&task, outcome});
    if (isPeriodic(call.verb) && outcome != Fate::Failed && !task.cancelled) {
        task.draw = drawFor(*task.plan, task.draw.stream.branch("next run"), task.number);
        watchdog_.noteRepeat(task);
    } else {
        settleInline(task, outcome);
    }
    return outcome == Fate::Failed ? Ending::Threw : Ending::Returned;
}

template <class R>
[[gnu::always_inline]] inline bool Player<R>::throwsAtEnd(PlayedTask& task) {
    const Call& call = *task.call;
    return task.fails || call.throws == Throws::AtEnd ||
           (call.throwsOnRun > 0 && ++ledger_.extrasOf(task).finishedRuns == call.throwsOnRun);
}

template <class R>
[[gnu::always_inline]] inline Fate Player<R>::runOwnSteps(PlayedTask& task) {
    const std::string_view error = steps_.run(task, *task.plan, task.draw.stream);
    resources_.releaseAll(task);
    if (error.empty()) return Fate::Completed;
    return error == kInterruptedError ? Fate::Interrupted : Fate::Failed;
}

}  // namespace poolscope::sim
