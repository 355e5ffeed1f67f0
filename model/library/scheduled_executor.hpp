#pragma once

#include <chrono>
#include <limits>
#include <memory>
#include <utility>

#include "invoke.hpp"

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
        : Executor(std::make_shared<Scheduled>(settingsOf(options), policies,
                                               detail::handlerOf(options),
                                               detail::LibraryHooks(options))) {}

    template <std::invocable Function>
    Future<detail::ResultOf<Function>> schedule(Function function, detail::Duration delay) {
        return scheduleWith(std::move(function), {delay.count()});
    }

    /// If a run throws there are no more, and the exception stays in the future.
    template <std::invocable Function>
    Future<detail::ResultOf<Function>> scheduleAtFixedRate(Function function,
                                                           detail::Duration delay,
                                                           detail::Duration period) {
        return scheduleWith(std::move(function),
                            {delay.count(), Repeat::FixedRate, period.count()});
    }

    template <std::invocable Function>
    Future<detail::ResultOf<Function>> scheduleWithFixedDelay(Function function,
                                                              detail::Duration delay,
                                                              detail::Duration period) {
        return scheduleWith(std::move(function),
                            {delay.count(), Repeat::FixedDelay, period.count()});
    }

private:
    template <class Function>
    Future<detail::ResultOf<Function>> scheduleWith(Function function, const Timing& timing) {
        auto future = newTaskFor(std::move(function));
        launch(future, timing);
        return future;
    }
};

}  // namespace poolscope
