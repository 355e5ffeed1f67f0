#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>

#include "../pool/tomcat_pool.hpp"
#include "invoke.hpp"

namespace poolscope {

/// Asks for Tomcat's order: grow to the maximum first, and queue only then.
struct GrowBeforeQueueing {
    std::size_t queueCapacity = kUnbounded;
};

/// Java's ThreadPoolExecutor for C++ functions. Destroying it shuts it down and joins its threads.
class ThreadPoolExecutor final : public Executor {
public:
    explicit ThreadPoolExecutor(const ExecutorOptions& options = {})
        : Executor(std::make_shared<detail::LibraryPool>(settingsOf(options), queueOf(options),
                                                         detail::handlerOf(options),
                                                         detail::LibraryHooks(options))) {}

    /// Starts the core threads at once, and does not use `options.queue`.
    ThreadPoolExecutor(const ExecutorOptions& options, GrowBeforeQueueing tomcat)
        : Executor(std::make_shared<TomcatPool<OsRuntime, detail::LibraryHooks>>(
              settingsOf(options), tomcat.queueCapacity, detail::handlerOf(options),
              detail::LibraryHooks(options))) {
        prestartAllCoreThreads();
    }

private:
    static std::unique_ptr<TaskQueue<OsRuntime>> queueOf(const ExecutorOptions& options) {
        auto queue = options.queue ? options.queue() : linkedQueue()();
        if (!queue) throw std::invalid_argument("the queue factory gave no queue");
        return queue;
    }
};

}  // namespace poolscope
