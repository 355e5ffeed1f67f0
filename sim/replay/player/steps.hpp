#pragma once

#include <algorithm>

#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// The steps that only a task can take.
namespace poolscope::sim {

/// No step catches an interrupt.
inline bool endsTask(const Plan& step, std::string_view error) {
    return !error.empty() && (!step.call->catches || error == kInterruptedError);
}

/// Stops at the first error that its step does not catch. The steps that only take time are
/// inlined, because the processor mispredicts every return that follows a switch of fibers.
template <class R>
[[gnu::always_inline]] inline std::string_view Player<R>::runSteps(PlayedTask& task,
                                                                   const Plan& plan,
                                                                   Random stream) {
    for (const Plan& step : plan.steps) {
        const Nanos length = step.knownDuration(task);
        std::string_view error;
        if (length == kNotYet || !step.onlyTakesTime) {
            error = runStep(task, step, stream, length);
        } else {
            stage_.scheduler().countEvent();
            error = javaName(takeTime(task, step, length, false));
        }
        if (endsTask(step, error)) return error;
    }
    return {};
}

/// `stream` is that of the list of steps.
template <class R>
[[gnu::noinline]] std::string_view Player<R>::runStep(PlayedTask& task, const Plan& step,
                                                      Random stream, Nanos drawn) {
    const bool draws = drawn == kNotYet || step.needsStream;
    for (std::int64_t repeat = 0; repeat < step.repeats(); ++repeat) {
        const Random own = draws ? stepStream(stream, step.place, repeat) : stream;
        const std::string_view error = perform(step, {&task, stage_.now(), repeat, own, drawn});
        if (endsTask(step, error)) return error;
    }
    return {};
}

/// A sleep, a compute, or a use that has no steps.
template <class R>
[[gnu::always_inline]] inline Error Player<R>::takeTime(PlayedTask& task, const Plan& step,
                                                        Nanos length, bool leaks) {
    const Verb verb = step.call->verb;
    if (verb == Verb::Compute) {
        compute(task, length);
        return Error::None;
    }
    if (const Error refusal = verb == Verb::Use ? acquire(task, step, leaks) : Error::None;
        refusal != Error::None)
        return refusal;
    const Error error = sleep(task, step, length);
    if (verb == Verb::Use) release(task, step.call->resource);
    return error;
}

template <class R>
[[gnu::always_inline]] inline Error Player<R>::pause(Nanos length, bool interruptible) {
    if (interruptible) return R::sleep(length) ? Error::None : Error::Interrupted;
    if (length > 0) stage_.scheduler().wait(Waiting::Deaf, after(stage_.now(), length));
    return Error::None;
}

template <class R>
[[gnu::always_inline]] inline Error Player<R>::sleep(PlayedTask& task, const Plan& plan,
                                                     Nanos length) {
    if (watchesWaits_ && length > 0) [[unlikely]]
        return sleepWatched(task, plan, length);
    return pause(length, plan.call->interruptible);
}

template <class R>
[[gnu::noinline]] Error Player<R>::sleepWatched(PlayedTask& task, const Plan& plan, Nanos length) {
    const bool interruptible = plan.call->interruptible;
    if (interruptible && !mayWaitUntil(kForever)) return pause(length, true);
    if (const Error refusal = beginBlocking(&task, plan.blocking); refusal != Error::None)
        return refusal;
    const Error error = pause(length, interruptible);
    endBlocking(&task, plan.blocking);
    return error;
}

template <class R>
[[gnu::always_inline]] inline void Player<R>::compute(PlayedTask& task, Nanos work) {
    if (work == 0) return;
    const Nanos since = stage_.now();
    stage_.emit(task.pool(), event::ComputeBegin{&task, work});
    cpus_.compute(work);
    stage_.emit(task.pool(), event::ComputeEnd{&task, work, since});
}

/// An answer that comes just at the timeout is in time.
template <class R>
[[gnu::noinline]] Error Player<R>::callDependency(PlayedTask& task, const Plan& plan,
                                                  Random stream) {
    const Call& call = *plan.call;
    const RemoteAnswer answer = dependencies_.answerAt(plan, stage_.now(), stream);
    const Nanos length = std::min(answer.latency, call.timeout.value_or(kForever));
    RemoteServer* const server = servers_[call.dependency].get();
    const event::Wait remote{
        &task,           event::WaitReason::Dependency, nullptr,
        call.dependency, deadlineAfter(call.timeout),   server != nullptr ? answer.latency : 0};
    return wait(remote, plan.blocking, [&] {
        const Error error = remote.work > 0 ? server->call(remote, call.interruptible)
                                            : pause(length, call.interruptible);
        if (error != Error::None) return error;
        if (length < answer.latency) return Error::Timeout;
        return answer.fails ? Error::TaskThrew : Error::None;
    });
}

template <class R>
[[gnu::noinline]] Error Player<R>::acquire(PlayedTask& task, const Plan& plan, bool leaks) {
    using enum event::PermitAction;
    const std::size_t resource = plan.call->resource;
    Permits<R>& permits = *resources_[resource];
    const bool reenters = permits.isHeldByThisThread();
    if (reenters && R::takeInterrupt()) return Error::Interrupted;
    bool waited = false;
    const Error error = reenters ? Error::None : permits.acquire([&](const auto& await) {
        return awaitPermit(task, plan, waited, await);
    });
    if (error == Error::None) {
        permits.addHold();
        ledger_.addPermit(task, {resource, leaks});
        stage_.emit(task.pool(), event::Permit{&task, resource, reenters ? Reenters : Acquires});
    }
    if (waited) endBlocking(&task, plan.blocking);
    return error;
}

/// If it has `waited`, endBlocking() must follow.
template <class R>
[[gnu::noinline]] Error Player<R>::awaitPermit(PlayedTask& task, const Plan& plan, bool& waited,
                                               const auto& await) {
    const Call& call = *plan.call;
    const Resource& resource = stage_.scenario().resources[call.resource];
    const event::Wait wait{&task, event::WaitReason::Permit, nullptr, call.resource,
                           deadlineAfter(call.timeout ? call.timeout : resource.timeout)};
    const Nanos since = stage_.now();
    if (const Error refusal = beginWait(wait, plan.blocking); refusal != Error::None)
        return refusal;
    waited = true;
    stage_.emit(task.pool(), event::Permit{&task, call.resource, event::PermitAction::Waits});
    const Error error = await(wait.deadline);
    endWait(wait, since, error);
    return error;
}

/// Does nothing if the task holds no such permit.
template <class R>
[[gnu::noinline]] void Player<R>::release(PlayedTask& task, std::size_t resource) {
    using enum event::PermitAction;
    const std::optional<HeldPermit> permit = ledger_.takePermit(task, resource);
    if (!permit) return;
    Permits<R>& permits = *resources_[resource];
    const bool comesBack = !permit->leaks && permits.dropHold();
    const event::PermitAction kept = permit->leaks ? Leaks : Exits;
    stage_.emit(task.pool(), event::Permit{&task, resource, comesBack ? Releases : kept});
    if (comesBack) permits.release();
}

/// The latest first, as nested `finally` blocks would.
template <class R>
void Player<R>::releaseAll(PlayedTask& task) {
    while (const auto resource = ledger_.latestPermit(task)) release(task, *resource);
}

template <class R>
[[gnu::noinline]] std::string_view Player<R>::useForSteps(PlayedTask& task, const Plan& plan,
                                                          Random stream) {
    if (const Error error = acquire(task, plan, plan.leaks(stream)); error != Error::None)
        return javaName(error);
    const std::string_view error = runSteps(task, plan, stream);
    release(task, plan.call->resource);
    return error;
}

}  // namespace poolscope::sim
