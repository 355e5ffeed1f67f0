#pragma once

#include <chrono>
#include <limits>
#include <memory>
#include <utility>

#include "../pool/scheduled_pool.hpp"
#include "executor_base.hpp"

namespace poolscope {

/// Java's ScheduledThreadPoolExecutor for C++ functions. Destroying it shuts it down, so by the
/// default policies it cancels the periodic tasks and waits for the delayed ones.
class ScheduledExecutor final : public Executor {
public:
    using Duration = std::chrono::nanoseconds;

    explicit ScheduledExecutor(int threads, const SchedulePolicies& policies = {})
        : ScheduledExecutor({.corePoolSize = threads,
                             .maximumPoolSize = std::numeric_limits<int>::max(),
                             .keepAliveTime = std::chrono::milliseconds(10)},
                            policies) {}

    /// Does not use `options.queue`.
    explicit ScheduledExecutor(const ExecutorOptions& options,
                               const SchedulePolicies& policies = {})
        : Executor(std::make_shared<Pool>(settingsOf(options), policies, detail::handlerOf(options),
                                          detail::LibraryHooks(options))) {}

    template <std::invocable Function>
    Future<detail::ResultOf<Function>> schedule(Function function, Duration delay) {
        return submitTask(std::move(function), {delay.count()});
    }

    /// If a run throws there are no more, and the exception stays in the future.
    template <std::invocable Function>
    Future<detail::ResultOf<Function>> scheduleAtFixedRate(Function function, Duration delay,
                                                           Duration period) {
        return submitTask(std::move(function), {delay.count(), Repeat::FixedRate, period.count()});
    }

    template <std::invocable Function>
    Future<detail::ResultOf<Function>> scheduleWithFixedDelay(Function function, Duration delay,
                                                              Duration period) {
        return submitTask(std::move(function), {delay.count(), Repeat::FixedDelay, period.count()});
    }

private:
    using Pool = ScheduledPool<OsRuntime, detail::LibraryHooks>;

    template <class Function>
    Future<detail::ResultOf<Function>> submitTask(Function function, const Timing& timing) {
        const auto task = makeRef<detail::ScheduledFunctionTask<Function>>(std::move(function));
        detail::throwIf(static_cast<Pool&>(pool()).schedule(*task, timing));
        return Future<detail::ResultOf<Function>>(task, sharedPool());
    }
};

}  // namespace poolscope
