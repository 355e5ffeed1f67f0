#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "sim/replay/machine/cpus.hpp"
#include "sim/replay/machine/dependencies.hpp"
#include "sim/replay/machine/remote_server.hpp"
#include "sim/replay/player/resources.hpp"

namespace poolscope::sim {

/// Goes through a task's steps, and takes those that spend time. Host::perform() knows which is
/// which. A step gives Java's error, or an empty one.
template <class R, class Host>
class Steps {
public:
    Steps(Host& host, Waits<R>& waits, Resources<R, Host>& resources)
        : host_(&host),
          stage_(&host.stage()),
          waits_(&waits),
          resources_(&resources),
          cpus_(stage_->scheduler(), stage_->scenario().machine.cpus),
          dependencies_(stage_->scenario()) {
        for (const Dependency& dependency : stage_->scenario().dependencies) {
            servers_.push_back(dependency.capacity == kUnlimited
                                   ? nullptr
                                   : std::make_unique<RemoteServer>(*stage_, servers_.size()));
        }
    }

    /// Those of `plan`, up to the first error that its step does not catch. Steps that only take
    /// time are inlined, because the processor mispredicts every return after a switch of fibers.
    [[gnu::always_inline]] std::string_view run(PlayedTask& task, const Plan& plan, Random stream) {
        for (const Plan& step : plan.steps) {
            const Nanos length = step.onlyTakesTime ? step.knownDuration(task) : kNotYet;
            std::string_view error;
            if (length != kNotYet) {
                stage_->scheduler().countEvent();
                error = javaName(takeTime(task, step, length, false));
            } else if (step.isSimple) {
                stage_->scheduler().countEvent();
                error = javaName(takeSimple(task, step, stream));
            } else {
                error = repeat(task, step, stream);
            }
            if (endsTask(step, error)) return error;
        }
        return {};
    }

    /// A sleep, a compute, or a use that has no steps.
    [[gnu::always_inline]] Error takeTime(PlayedTask& task, const Plan& step, Nanos length,
                                          bool leaks) {
        const Verb verb = step.call->verb;
        if (verb == Verb::Compute) {
            compute(task, length);
            return Error::None;
        }
        const Error refusal =
            verb == Verb::Use ? resources_->acquire(task, step, leaks) : Error::None;
        if (refusal != Error::None) return refusal;
        const Error error = sleep(task, step, length);
        if (verb == Verb::Use) resources_->release(task, step.call->resource);
        return error;
    }

    [[gnu::noinline]] std::string_view useForSteps(PlayedTask& task, const Plan& use,
                                                   Random stream) {
        const Error refusal = resources_->acquire(task, use, use.leaks(stream));
        if (refusal != Error::None) return javaName(refusal);
        const std::string_view error = run(task, use, stream);
        resources_->release(task, use.call->resource);
        return error;
    }

    [[gnu::always_inline]] Error sleep(PlayedTask& task, const Plan& plan, Nanos length) {
        if (waits_->hasWatchers() && length > 0) [[unlikely]]
            return sleepWatched(task, plan, length);
        return pause(length, plan.call->interruptible);
    }

    /// An answer that comes just at the timeout is in time. It is one frame, as run() explains.
    [[gnu::noinline, gnu::flatten]] Error callDependency(PlayedTask& task, const Plan& step,
                                                         Random stream) {
        const Call& call = *step.call;
        const Nanos known = step.knownLatency(task);
        const RemoteAnswer answer = known != kNotYet
                                        ? RemoteAnswer{known, false}
                                        : dependencies_.answerAt(step, stage_->now(), stream);
        const Nanos length = std::min(answer.latency, call.timeout.value_or(kForever));
        RemoteServer* const server = servers_[call.dependency].get();
        const event::Wait wait{&task,
                               event::WaitReason::Dependency,
                               nullptr,
                               call.dependency,
                               waits_->deadlineAfter(call.timeout),
                               server != nullptr ? answer.latency : 0};
        return waits_->during(wait, step.blocking, [&] {
            const Error error = wait.work > 0 ? server->call(wait, call.interruptible)
                                              : pause(length, call.interruptible);
            if (error != Error::None) return error;
            if (length < answer.latency) return Error::Timeout;
            return answer.fails ? Error::TaskThrew : Error::None;
        });
    }

private:
    /// No step catches an interrupt.
    static bool endsTask(const Plan& step, std::string_view error) {
        return !error.empty() && (!step.call->catches || error == kInterruptedError);
    }

    /// Here and in repeat(), `stream` is that of the list of steps.
    [[gnu::always_inline]] Error takeSimple(PlayedTask& task, const Plan& step, Random stream) {
        const Verb verb = step.call->verb;
        if (verb == Verb::Call)
            return callDependency(task, step, stepStream(stream, step.place, 0));
        if (verb == Verb::Acquire) return resources_->acquire(task, step, false);
        resources_->release(task, step.call->resource);
        return Error::None;
    }

    [[gnu::noinline]] std::string_view repeat(PlayedTask& task, const Plan& step, Random stream) {
        for (std::int64_t done = 0; done < step.repeats(); ++done) {
            const std::string_view error = host_->perform(
                step, {&task, stage_->now(), done, stepStream(stream, step.place, done)});
            if (endsTask(step, error)) return error;
        }
        return {};
    }

    [[gnu::always_inline]] Error pause(Nanos length, bool interruptible) {
        if (interruptible) return R::sleep(length) ? Error::None : Error::Interrupted;
        if (length > 0)
            stage_->scheduler().wait(Waiting::Uninterruptible, after(stage_->now(), length));
        return Error::None;
    }

    [[gnu::noinline]] Error sleepWatched(PlayedTask& task, const Plan& plan, Nanos length) {
        const bool interruptible = plan.call->interruptible;
        if (interruptible && !waits_->mayWaitUntil(kForever)) return pause(length, true);
        if (const Error refusal = waits_->beginBlocking(&task, plan.blocking);
            refusal != Error::None)
            return refusal;
        const Error error = pause(length, interruptible);
        waits_->endBlocking(&task, plan.blocking);
        return error;
    }

    [[gnu::always_inline]] void compute(PlayedTask& task, Nanos work) {
        if (work == 0) return;
        const Nanos since = stage_->now();
        stage_->emit(task.pool(), event::ComputeBegin{&task, work});
        cpus_.compute(work);
        stage_->emit(task.pool(), event::ComputeEnd{&task, work, since});
    }

    Host* host_;
    Stage* stage_;
    Waits<R>* waits_;
    Resources<R, Host>* resources_;
    Cpus cpus_;
    Dependencies dependencies_;
    std::vector<std::unique_ptr<RemoteServer>> servers_;  ///< Null where there is no capacity.
};

}  // namespace poolscope::sim
