#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "sim/kinds/kinds.hpp"
#include "sim/replay/player/pool_connector.hpp"
#include "sim/replay/player/pool_hooks.hpp"

namespace poolscope::sim {

/// A run's executors, each behind its connector if it has one.
template <class R, class Host>
class Pools {
public:
    /// What a call gives back.
    struct Reply {
        Error error = Error::None;
        event::CallResult result{};
    };

    explicit Pools(Host& host) {
        for (const PoolSpec& spec : host.stage().scenario().pools) {
            const std::size_t index = pools_.size();
            Pool& pool = pools_.emplace_back();
            pool.traits = traitsOf(spec);
            pool.executor = visitKind(spec.kind, [&](const auto& kind) {
                return kind.template make<R>(spec, Hooks(host, index));
            });
            if (hasConnector(spec))
                pool.connector = std::make_unique<Connector<R, Host>>(host, index, *pool.executor);
        }
    }

    void start() {
        for (Pool& pool : pools_) pool.executor->start();
    }

    ExecutorService<R>& operator[](std::size_t pool) { return *pools_[pool].executor; }
    [[nodiscard]] const PoolTraits& traits(std::size_t pool) const { return pools_[pool].traits; }

    [[gnu::always_inline]] Error submit(const TaskRef<R>& handle) {
        PlayedTask& task = playedTask(handle->label());
        Pool& pool = pools_[task.pool()];
        if (task.kind == TaskKind::Scheduled) return schedule(task);
        return pool.connector ? pool.connector->connect(handle) : pool.executor->execute(handle);
    }

    /// Called just before a task settles that is `connected` or `outside`, unless the run is over.
    void disconnect(PlayedTask& task) { pools_[task.pool()].connector->disconnect(task); }

    bool remove(PlayedTask& task) {
        return traits(task.pool()).isThreadPool &&
               threadPool(task.pool()).remove(Host::Tasks::objectOf(task));
    }

    /// Makes a call that only a ThreadPoolExecutor has: purge, a setter, or prestarting.
    Reply configure(const Call& call) {
        ThreadPool<R, Hooks>& pool = threadPool(call.pool);
        const auto size = static_cast<int>(std::clamp<std::int64_t>(call.value, -1, kUnlimited));
        switch (call.verb) {
            case Verb::Purge:
                pool.purge();
                return {};
            case Verb::SetCorePoolSize:
                return {pool.setCorePoolSize(size)};
            case Verb::SetMaximumPoolSize:
                return {pool.setMaximumPoolSize(size)};
            case Verb::SetKeepAliveTime:
                return {pool.setKeepAliveTime(call.value)};
            case Verb::AllowCoreThreadTimeOut:
                return {pool.allowCoreThreadTimeOut(call.value != 0)};
            case Verb::SetRejection:
                pool.setRejectionHandler(
                    rejection::handlerFor<ThreadPool<R, Hooks>>(call.rejection));
                return {};
            case Verb::FailThreadCreation:
                pool.hooks().failThreads(call.value);
                return {};
            case Verb::PrestartCoreThread: {
                const Admission added = pool.prestartCoreThread();
                return added == Admission::OutOfThreads
                           ? Reply{Error::OutOfThreads}
                           : Reply{.result = added == Admission::Accepted};
            }
            case Verb::PrestartAllCoreThreads: {
                const std::optional<int> started = pool.prestartAllCoreThreads();
                return started ? Reply{.result = *started} : Reply{Error::OutOfThreads};
            }
            default:  // Player::perform() lists every verb, and sends no other here.
                throw std::logic_error("a ThreadPoolExecutor has no such call");
        }
    }

private:
    using Hooks = PoolHooks<R, Host>;

    struct Pool {
        std::unique_ptr<ExecutorService<R>> executor;
        std::unique_ptr<Connector<R, Host>> connector;
        PoolTraits traits;
    };

    /// The reader has made sure that it is one.
    ThreadPool<R, Hooks>& threadPool(std::size_t pool) {
        return dynamic_cast<ThreadPool<R, Hooks>&>((*this)[pool]);
    }

    Error schedule(PlayedTask& task) {
        Timing timing{.delay = task.call->delay, .period = task.call->period};
        if (task.call->verb == Verb::ScheduleAtFixedRate) timing.repeat = Repeat::FixedRate;
        if (task.call->verb == Verb::ScheduleWithFixedDelay) timing.repeat = Repeat::FixedDelay;
        return static_cast<ScheduledPool<R, Hooks>&>((*this)[task.pool()])
            .schedule(Host::Tasks::scheduledOf(task), timing);
    }

    std::vector<Pool> pools_;
};

}  // namespace poolscope::sim
