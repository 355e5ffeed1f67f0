#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "model/task/runnable.hpp"
#include "sim/replay/machine/stage.hpp"
#include "sim/replay/task/played_task.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

/// The owner of one simulated pool: its thread factory and hooks. It passes the pool's events to
/// the stage, and tells the Host which of them decide a task's fate.
template <class R, class Host>
class PoolHooks {
public:
    PoolHooks(Host& host, std::size_t pool) : host_(&host), pool_(pool) {}

    /// The factory gives no thread so many times from now.
    void failThreads(std::int64_t count) { threadsToFail_ = count; }

    std::shared_ptr<SimThread> newThread(std::function<Ending()> body) {
        if (threadsToFail_ > 0) {
            --threadsToFail_;
            return nullptr;
        }
        const auto run = [this, body = std::move(body)] {
            emit(event::WorkerStart{});
            const Ending ending = body();
            emit(event::WorkerExit{ending == Ending::Threw});
        };
        const PoolSpec& spec = host_->stage().scenario().pools[pool_];
        auto thread = std::make_shared<SimThread>(spec.name + '-' + std::to_string(++threadsMade_),
                                                  run, static_cast<int>(pool_));
        if (traitsOf(spec).carriers > 0) thread->makeVirtual();
        return thread;
    }

    Ending beforeExecute(Runnable<R>& runnable) {
        PlayedTask& task = playedTask(runnable.label());
        task.refused = false;
        return task.call->throws == Throws::BeforeHook ? throwFromHook(task) : Ending::Returned;
    }

    /// Inlined, because the processor mispredicts every return that follows a switch of fibers.
    [[gnu::always_inline]] Ending run(Runnable<R>& runnable) {
        if constexpr (kRunsUntilBlocked<R>) {
            PlayedTask& task = playedTask(runnable.label());
            if (task.kind == TaskKind::Plain) return host_->runBody(task);
        }
        return runnable.run();
    }

    Ending afterExecute(Runnable<R>& runnable, Ending /*ending*/) {
        PlayedTask& task = playedTask(runnable.label());
        return task.call->throws == Throws::AfterHook ? throwFromHook(task) : Ending::Returned;
    }

    /// A virtual thread waits for a carrier, by calling `block`.
    void awaitCarrier(const TaskLabel* task, const auto& block) {
        const event::Wait wait{&recordOf(task), event::WaitReason::Carrier, nullptr, pool_};
        const Nanos since = host_->stage().now();
        emit(event::WaitBegin{wait});
        block();
        emit(event::WaitEnd{wait, since});
    }

    void terminated() { emit(event::Terminated{}); }

    [[gnu::always_inline]] void on(const auto& event) { emit(event); }

    [[gnu::always_inline]] void on(const event::Enqueue& event) {
        PlayedTask& task = playedTask(event.task);
        task.queued = true;
        task.placed = true;
        if (task.started != kNotYet)
            task.due = Host::Tasks::scheduledOf(task).dueTime();  // A repeat.
        emit(event);
    }

    [[gnu::always_inline]] void on(const event::Dequeue& event) {
        using event::DequeueCause;
        emit(event);
        PlayedTask& task = playedTask(event.task);
        task.queued = false;
        if (event.cause == DequeueCause::TakenBack) task.placed = false;
        if (event.cause == DequeueCause::Removed) host_->abandon(task, Fate::Removed);
        if (event.cause == DequeueCause::Drained) host_->abandon(task, Fate::Drained);
    }

    void on(const event::Reject& event) {
        emit(event);
        playedTask(event.task).refused = true;
    }

    void on(const event::Discard& event) {
        emit(event);
        host_->abandon(playedTask(event.task), Fate::Discarded);
    }

    void on(const event::Block& event) {
        emit(event);
        host_->noteBlocked(playedTask(event.task));
    }

    void on(const event::KeepAliveTimeout& event) {
        emit(event);
        host_->watchdog().noteIdleWakeUp();
    }

private:
    [[gnu::always_inline]] void emit(const auto& event) { host_->stage().emit(pool_, event); }

    [[gnu::noinline]] Ending throwFromHook(PlayedTask& task) {
        emit(event::HookThrew{&task, task.call->throws});
        if (task.call->throws == Throws::BeforeHook) host_->settle(task, Fate::Failed);
        return Ending::Threw;
    }

    Host* host_;
    std::size_t pool_;
    std::int64_t threadsToFail_ = 0;
    std::uint64_t threadsMade_ = 0;
};

}  // namespace poolscope::sim
