#pragma once

#include <algorithm>

#include "model/pool/rejection.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/replay/player/player_class.hpp"

// The calls that address a pool.
namespace poolscope::sim {

template <class R>
std::string_view Player<R>::callOnPool(const Call& call) {
    stage_.emit(call.pool, event::CallBegin{&call, nullptr});
    const Reply reply = replyOnPool(call, *pools_[call.pool]);
    stage_.emit(call.pool, event::Return{&call, nullptr, reply.result, reply.error});
    return reply.error;
}

template <class R>
auto Player<R>::replyOnPool(const Call& call, Pool& pool) -> Reply {
    const auto size = static_cast<int>(std::clamp<std::int64_t>(call.value, -1, kUnlimited));
    switch (call.verb) {
        case Verb::Purge:
            pool.purge();
            return {};
        case Verb::Shutdown:
            pool.shutdown();
            return {};
        case Verb::ShutdownNow:
            return shutdownNow(pool);
        case Verb::SetCorePoolSize:
            return {javaName(pool.setCorePoolSize(size))};
        case Verb::SetMaximumPoolSize:
            return {javaName(pool.setMaximumPoolSize(size))};
        case Verb::SetKeepAliveTime:
            return {javaName(pool.setKeepAliveTime(call.value))};
        case Verb::AllowCoreThreadTimeOut:
            return {javaName(pool.allowCoreThreadTimeOut(call.value != 0))};
        case Verb::SetRejection:
            pool.setRejectionHandler(rejection::handlerFor<Pool>(call.rejection));
            return {};
        case Verb::FailThreadCreation:
            pool.hooks().failThreads(call.value);
            return {};
        case Verb::AwaitTermination: {
            const Wake wake = pool.awaitTermination(after(stage_.now(), call.timeout.value_or(0)));
            return wake == Wake::Interrupted ? Reply{kInterruptedError}
                                             : Reply{.result = wake == Wake::Ready};
        }
        case Verb::PrestartCoreThread: {
            const Admission added = pool.prestartCoreThread();
            return added == Admission::OutOfThreads ? Reply{javaName(Error::OutOfThreads)}
                                                    : Reply{.result = added == Admission::Accepted};
        }
        case Verb::PrestartAllCoreThreads: {
            const std::optional<int> started = pool.prestartAllCoreThreads();
            return started ? Reply{.result = *started} : Reply{javaName(Error::OutOfThreads)};
        }
        default:
            stats_ = pool.stats();
            return {.result = &stats_};
    }
}

template <class R>
auto Player<R>::shutdownNow(Pool& pool) -> Reply {
    const std::vector<Handle> drained = pool.shutdownNow();
    drainedIds_.clear();
    for (const Handle& task : drained) drainedIds_.push_back(taskId(Tasks::of(task)));
    return {.result = std::span<const std::string>(drainedIds_)};
}

}  // namespace poolscope::sim
