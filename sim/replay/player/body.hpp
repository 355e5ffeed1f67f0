#pragma once

#include <algorithm>

#include "sim/replay/player/calls.hpp"
#include "sim/replay/player/fates.hpp"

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
        outcome = runSteps(task);
    } else if (!sleep(task.duration, call.interruptible)) {
        outcome = Fate::Interrupted;
    }
    if (outcome == Fate::Completed && throwsAtEnd(task)) outcome = Fate::Failed;

    task.ended = stage_.now();
    task.fate = outcome;
    stage_.emit(call.pool, event::TaskEnd{&task, outcome});
    if (isPeriodic(call.verb) && outcome != Fate::Failed && !task.cancelled) {
        task.drawFrom(task.stream.branch("next run"));
        watchdog_.noteRepeat(task);
    } else {
        settle(task, outcome);
    }
    return outcome == Fate::Failed ? Ending::Threw : Ending::Returned;
}

template <class R>
[[gnu::always_inline]] inline bool Player<R>::throwsAtEnd(PlayedTask& task) {
    const Call& call = *task.call;
    return task.doomed || call.throws == Throws::AtEnd ||
           (call.throwsOnRun > 0 && ++ledger_.extrasOf(task).finishedRuns == call.throwsOnRun);
}

/// False if it was interrupted.
template <class R>
[[gnu::always_inline]] inline bool Player<R>::sleep(Nanos length, bool interruptible) {
    if (interruptible) return R::sleep(length);
    if (length > 0) stage_.scheduler().wait(Waiting::Deaf, after(stage_.now(), length));
    return true;
}

template <class R>
[[gnu::noinline]] Fate Player<R>::runSteps(PlayedTask& task) {
    const std::vector<Plan>& steps = task.plan->steps;
    Fate outcome = Fate::Completed;
    for (std::size_t at = 0; at < steps.size() && outcome == Fate::Completed; ++at) {
        for (std::int64_t repeat = 0; repeat < steps[at].repeats() && outcome == Fate::Completed;
             ++repeat) {
            const std::string_view error =
                runStep(steps[at], task, repeat, stepStream(task.stream, at, repeat));
            if (error == kInterruptedError) {
                outcome = Fate::Interrupted;
            } else if (!error.empty() && !steps[at].call->catches) {
                outcome = Fate::Failed;
            }
        }
    }
    releaseAll(task);
    return outcome;
}

template <class R>
std::string_view Player<R>::runStep(const Plan& step, PlayedTask& task, std::int64_t repeat,
                                    Random stream) {
    const Call& call = *step.call;
    if (!isStepOnly(call.verb)) return perform(step, &task, stage_.now(), repeat, stream);
    stage_.scheduler().countEvent();
    bool undisturbed = true;
    if (call.verb == Verb::Sleep)
        undisturbed = sleep(drawDuration(step, stream), call.interruptible);
    if (call.verb == Verb::Compute) compute(task, drawDuration(step, stream));
    if (call.verb == Verb::Acquire) undisturbed = acquire(task, call.resource);
    if (call.verb == Verb::Release) release(task, call.resource);
    return undisturbed ? std::string_view() : kInterruptedError;
}

template <class R>
void Player<R>::compute(PlayedTask& task, Nanos work) {
    if (work == 0) return;
    const Nanos since = stage_.now();
    stage_.emit(task.pool(), event::ComputeBegin{&task, work});
    cpus_.compute(work);
    stage_.emit(task.pool(), event::ComputeEnd{&task, work, since});
}

template <class R>
bool Player<R>::acquire(PlayedTask& task, std::size_t resource) {
    const event::Wait wait{&task, event::WaitReason::Permit, nullptr, resource};
    Nanos since = kNotYet;
    const bool acquired = resources_[resource].acquire([&] {
        stage_.emit(task.pool(), event::Permit{&task, resource, event::PermitAction::Waits});
        since = stage_.now();
        beginWait(wait);
    });
    if (since != kNotYet)
        endWait(wait, since, waitOutcome(acquired ? Error::None : Error::Interrupted));
    if (!acquired) return false;
    ledger_.extrasOf(task).permits.push_back(resource);
    stage_.emit(task.pool(), event::Permit{&task, resource, event::PermitAction::Acquires});
    return true;
}

/// Does nothing if the task holds no such permit.
template <class R>
void Player<R>::release(PlayedTask& task, std::size_t resource) {
    std::vector<std::size_t>& held = ledger_.extrasOf(task).permits;
    const auto permit = std::find(held.rbegin(), held.rend(), resource);
    if (permit == held.rend()) return;
    held.erase(std::next(permit).base());
    stage_.emit(task.pool(), event::Permit{&task, resource, event::PermitAction::Releases});
    resources_[resource].release();
}

/// The latest first, as nested `finally` blocks would.
template <class R>
void Player<R>::releaseAll(PlayedTask& task) {
    if (!task.hasExtras) return;
    const std::vector<std::size_t>& held = ledger_.extrasOf(task).permits;
    while (!held.empty()) release(task, held.back());
}

}  // namespace poolscope::sim
