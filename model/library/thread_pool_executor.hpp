#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "../pool/tomcat_pool.hpp"
#include "executor_base.hpp"

namespace poolscope {

/// Asks for Tomcat's order: grow to the maximum first, and queue only then.
struct GrowBeforeQueueing {
    std::size_t queueCapacity = kUnbounded;
};

/// Java's ThreadPoolExecutor for C++ functions. Destroying it shuts it down and joins its threads.
class ThreadPoolExecutor final : public Executor {
public:
    explicit ThreadPoolExecutor(const ExecutorOptions& options = {})
        : Executor(std::make_shared<detail::LibraryPool>(settingsOf(options), options.queue(),
                                                         detail::handlerOf(options),
                                                         detail::LibraryHooks(options))) {}

    /// Starts the core threads at once, and does not use `options.queue`.
    ThreadPoolExecutor(const ExecutorOptions& options, GrowBeforeQueueing tomcat)
        : Executor(std::make_shared<TomcatPool<OsRuntime, detail::LibraryHooks>>(
              settingsOf(options), tomcat.queueCapacity, detail::handlerOf(options),
              detail::LibraryHooks(options))) {
        prestartAllCoreThreads();
    }

    /// An exception from the function ends its worker, which is replaced. Throws
    /// RejectedExecutionException under the abort and block policies.
    template <std::invocable Function>
    Task execute(Function function, Priority priority = {}) {
        return Task(submitTask(
            makeRef<detail::PlainFunctionTask<Function>>(std::move(function), priority.value)));
    }

    /// The function's value or exception stays in the future.
    template <std::invocable Function>
    Future<detail::ResultOf<Function>> submit(Function function, Priority priority = {}) {
        return Future<detail::ResultOf<Function>>(submitTask(
            makeRef<detail::SubmittedFunctionTask<Function>>(std::move(function), priority.value)));
    }

    /// The future gives `result` once the function has returned.
    template <std::invocable Function, class T>
    Future<T> submit(Function function, T result, Priority priority = {}) {
        return submit(
            [function = std::move(function), result = std::move(result)]() mutable {
                function();
                return std::move(result);
            },
            priority);
    }

private:
    TaskRef<OsRuntime> submitTask(TaskRef<OsRuntime> task) {
        const Error error = pool().execute(task);
        detail::throwIf(error, error == Error::TaskThrew ? detail::stateOf(*task).thrown : nullptr);
        return task;
    }
};

}  // namespace poolscope
