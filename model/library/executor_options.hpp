#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <optional>

#include "../pool/pool_settings.hpp"
#include "../queue/buffered_queue.hpp"
#include "../queue/synchronous_queue.hpp"
#include "future.hpp"

namespace poolscope {

using QueueFactory = std::function<std::unique_ptr<TaskQueue<OsRuntime>>()>;
using RejectedExecutionHandler = std::function<void(const Task&)>;
using ThreadFactory = std::function<std::shared_ptr<OsThread>(std::function<void()> body)>;

namespace detail {

template <class Queue>
QueueFactory boundedQueue(std::size_t capacity) {
    if (capacity == 0) throwIf(Error::IllegalArgument);
    return [capacity] { return std::make_unique<Queue>(capacity); };
}

}  // namespace detail

inline QueueFactory arrayQueue(std::size_t capacity) {
    return detail::boundedQueue<ArrayQueue<OsRuntime>>(capacity);
}
inline QueueFactory linkedQueue(std::size_t capacity = kUnbounded) {
    return detail::boundedQueue<LinkedQueue<OsRuntime>>(capacity);
}
inline QueueFactory priorityQueue() {
    return detail::boundedQueue<PriorityQueue<OsRuntime>>(kUnbounded);
}

inline QueueFactory synchronousQueue(bool fair = false) {
    return [fair] { return std::make_unique<SynchronousQueue<OsRuntime>>(fair); };
}

/// For a priority queue: the lowest goes first, and equals in order of arrival.
struct Priority {
    int value = 0;
};

/// The arguments of Java's constructor, and the methods that a subclass would override. Any of the
/// functions may be left empty, and each is called from several threads.
struct ExecutorOptions {
    int corePoolSize = 1;
    std::optional<int> maximumPoolSize{};  ///< The core size, and at least 1, if it is not given.
    detail::Duration keepAliveTime = std::chrono::seconds(60);
    bool allowCoreThreadTimeOut = false;
    QueueFactory queue = linkedQueue();
    Rejection rejection = Rejection::Abort;

    /// Replaces the rejection policy. What it throws reaches the caller.
    RejectedExecutionHandler rejectionHandler{};

    /// Makes a thread that is not started and will call `body`. Null, or an exception, means that
    /// there is none: the pool goes on without that worker. One that has been started counts as one
    /// that cannot be.
    ThreadFactory threadFactory{};

    /// An exception from either of these ends the worker, which is replaced. afterExecute is given
    /// what the task threw, unless its future keeps that.
    std::function<void()> beforeExecute{};
    std::function<void(const std::exception_ptr&)> afterExecute{};
    std::function<void()> terminated{};

    /// Gets each exception that has nowhere else to go, and must not throw. If it is empty, they
    /// are reported on standard error.
    std::function<void(const std::exception_ptr&)> uncaughtException{};
};

/// Java's Executors.newFixedThreadPool(), newSingleThreadExecutor() and newCachedThreadPool().
inline ExecutorOptions fixedPool(int threads) {
    return {.corePoolSize = threads, .maximumPoolSize = threads, .keepAliveTime = {}};
}
inline ExecutorOptions singleThread() { return fixedPool(1); }
inline ExecutorOptions cachedPool() {
    return {.corePoolSize = 0,
            .maximumPoolSize = std::numeric_limits<int>::max(),
            .queue = synchronousQueue()};
}

}  // namespace poolscope
