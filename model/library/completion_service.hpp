#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <type_traits>
#include <utility>

#include "executor_base.hpp"

namespace poolscope {

/// Java's ExecutorCompletionService: it gives the futures of its tasks in the order in which they
/// end. The executor must exist whenever a task is submitted.
template <class T>
class ExecutorCompletionService {
public:
    explicit ExecutorCompletionService(Executor& executor) : executor_(&executor) {}

    template <std::invocable Function>
    Future<T> submit(Function function) {
        static_assert(std::is_same_v<detail::ResultOf<Function>, T>, "the task must return T");
        auto future = executor_->newTaskFor(std::move(function));
        future.state().onDone = [ended = ended_, pool = executor_->pool_](TaskRef<OsRuntime> task) {
            const std::lock_guard lock(ended->mutex);
            ended->futures.emplace_back(std::move(task), pool);
            ended->arrived.signal();
        };
        executor_->launch(future);
        return future;
    }

    /// Waits for the next. Throws InterruptedException.
    Future<T> take() { return *pollUntil(kForever); }

    std::optional<Future<T>> poll() {
        const std::lock_guard lock(ended_->mutex);
        return next();
    }

    /// Nothing if none ends in time. Throws InterruptedException.
    std::optional<Future<T>> poll(detail::Duration timeout) { return pollUntil(timeout.fromNow()); }

private:
    friend class Executor;

    struct Ended {
        std::mutex mutex;
        std::deque<Future<T>> futures;  // mutex
        Condition<OsRuntime> arrived;   // mutex
    };

    std::optional<Future<T>> pollUntil(Nanos deadline) {
        const std::lock_guard lock(ended_->mutex);
        Wake wake = OsRuntime::takeInterrupt() ? Wake::Interrupted : Wake::Ready;
        while (wake == Wake::Ready && ended_->futures.empty())
            wake = ended_->arrived.await(ended_->mutex, deadline);
        if (wake == Wake::Interrupted) throw InterruptedException();
        return next();
    }

    /// Needs the lock.
    std::optional<Future<T>> next() {
        if (ended_->futures.empty()) return std::nullopt;
        Future<T> future = std::move(ended_->futures.front());
        ended_->futures.pop_front();
        return future;
    }

    Executor* executor_;
    std::shared_ptr<Ended> ended_ = std::make_shared<Ended>();
};

}  // namespace poolscope
