#pragma once

#include <algorithm>
#include <concepts>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "../pool/scheduled_pool.hpp"
#include "library_hooks.hpp"

namespace poolscope {

/// What every executor can do. Each method is Java's of the same name, may be
/// called from any thread, and throws std::invalid_argument for a value that Java refuses.
class Executor {
public:
    Executor(const Executor&) = delete;
    Executor& operator=(const Executor&) = delete;

    /// An exception from the function ends its worker, which is replaced. A scheduled pool instead
    /// drops it, as Java's does, and takes no notice of a priority.
    template <std::invocable Function>
    Task execute(Function function, Priority priority = {}) {
        if (scheduled_ != nullptr) return submit(std::move(function));
        Task task(
            makeRef<detail::PlainFunctionTask<Function>>(std::move(function), priority.value));
        launch(task);
        return task;
    }

    /// The function's value or exception stays in the future.
    template <std::invocable Function>
    Future<detail::ResultOf<Function>> submit(Function function, Priority priority = {}) {
        auto future = newTaskFor(std::move(function), priority);
        launch(future);
        return future;
    }

    /// The future gives `result` once the function has returned.
    template <std::invocable Function, class T>
    Future<T> submit(Function function, T result, Priority priority = {}) {
        return submit(
            [function = detail::notNull(std::move(function)),
             result = std::move(result)]() mutable {
                function();
                return std::move(result);
            },
            priority);
    }

    /// Waits for them all. Those that have not ended in time are cancelled, with an interrupt.
    template <std::invocable Function>
    std::vector<Future<detail::ResultOf<Function>>> invokeAll(
        std::vector<Function> functions,
        detail::Duration timeout = std::chrono::nanoseconds::max());

    /// Gives the value of the first to return, and cancels the rest. Throws ExecutionException if
    /// they all throw, and TimeoutException.
    template <std::invocable Function>
    detail::ResultOf<Function> invokeAny(
        std::vector<Function> functions,
        detail::Duration timeout = std::chrono::nanoseconds::max());

    void shutdown() { pool_->shutdown(); }
    /// Shuts down and waits for the end. An interrupt turns it into shutdownNow(), and stays set.
    void close() { pool_->close(); }

    /// Interrupts the workers, and gives back the queued tasks. Their futures stay pending until
    /// they are run or cancelled.
    std::vector<Task> shutdownNow() {
        std::vector<Task> tasks;
        for (TaskRef<OsRuntime>& task : pool_->shutdownNow())
            tasks.emplace_back(std::move(task), pool_);
        return tasks;
    }

    bool awaitTermination(detail::Duration timeout) {
        const Wake wake = pool_->awaitTermination(timeout.fromNow());
        if (wake == Wake::Interrupted) throw InterruptedException();
        return wake == Wake::Ready;
    }

    [[nodiscard]] bool isShutdown() const { return pool_->isShutdown(); }
    [[nodiscard]] bool isTerminated() const { return pool_->state() == RunState::Terminated; }

    bool remove(const Task& task) { return pool_->remove(*task.task_); }
    void purge() { pool_->purge(); }

    void setCorePoolSize(int size) { detail::throwIf(pool_->setCorePoolSize(size)); }
    void setMaximumPoolSize(int size) { detail::throwIf(pool_->setMaximumPoolSize(size)); }
    void setKeepAliveTime(detail::Duration time) {
        detail::throwIf(pool_->setKeepAliveTime(time.count()));
    }
    void allowCoreThreadTimeOut(bool allow) {
        detail::throwIf(pool_->allowCoreThreadTimeOut(allow));
    }
    void setRejection(Rejection policy) {
        pool_->setRejectionHandler(rejection::handlerFor<detail::LibraryPool>(policy));
    }

    /// Nothing if the handler is the user's own.
    [[nodiscard]] std::optional<Rejection> getRejection() const {
        return rejection::policyOf<detail::LibraryPool>(pool_->rejectionHandler());
    }

    void setRejectedExecutionHandler(RejectedExecutionHandler handler) {
        pool_->hooks().handler().set(detail::notNull(std::move(handler)));
        pool_->setRejectionHandler(detail::callUsersHandler);
    }

    /// For a built-in policy, a handler that applies it to this pool, so that another can wrap it.
    [[nodiscard]] RejectedExecutionHandler getRejectedExecutionHandler() const {
        const auto policy = pool_->rejectionHandler();
        if (policy == detail::callUsersHandler) return *pool_->hooks().handler().get();
        return [policy, weak = std::weak_ptr(pool_)](const Task& task) {
            const auto pool = weak.lock();
            detail::throwIfRefused(pool ? policy(*pool, task.task_) : Error::Rejected, *task.task_);
        };
    }

    void setThreadFactory(ThreadFactory factory) {
        pool_->hooks().threadFactory().set(detail::notNull(std::move(factory)));
    }
    [[nodiscard]] ThreadFactory getThreadFactory() const {
        return *pool_->hooks().threadFactory().get();
    }

    bool prestartCoreThread() {
        const Admission added = pool_->prestartCoreThread();
        if (added == Admission::OutOfThreads) detail::throwIf(Error::OutOfThreads);
        return added == Admission::Accepted;
    }

    int prestartAllCoreThreads() {
        int started = 0;
        while (prestartCoreThread()) ++started;
        return started;
    }

    [[nodiscard]] PoolSettings settings() const { return pool_->settings(); }
    [[nodiscard]] PoolStats stats() const { return pool_->stats(); }

protected:
    using Scheduled = ScheduledPool<OsRuntime, detail::LibraryHooks>;

    explicit Executor(std::shared_ptr<detail::LibraryPool> pool) : pool_(std::move(pool)) {
        pool_->hooks().pool() = pool_;
    }
    explicit Executor(const std::shared_ptr<Scheduled>& pool)
        : Executor(std::shared_ptr<detail::LibraryPool>(pool)) {
        scheduled_ = pool.get();
    }

    /// Shuts down, lets the queued tasks run, and joins every thread. It must not be called from
    /// one of them. Tasks that no worker could be made for are cancelled.
    ~Executor() {
        pool_->shutdown();
        pool_->hooks().threads().joinAll();
        for (const Task& task : shutdownNow()) task.cancel();
        pool_->hooks().handler().set(nullptr);  // It may own tasks, which own the pool.
    }

    static PoolSettings settingsOf(const ExecutorOptions& options) {
        const PoolSettings settings{
            options.corePoolSize,
            options.maximumPoolSize.value_or(std::max(options.corePoolSize, 1)),
            options.keepAliveTime.count(), options.allowCoreThreadTimeOut};
        if (!settings.valid()) detail::throwIf(Error::IllegalArgument);
        return settings;
    }

    template <class Function>
    Future<detail::ResultOf<Function>> newTaskFor(Function function, Priority priority = {}) {
        using Result = Future<detail::ResultOf<Function>>;
        if (scheduled_ != nullptr)
            return Result(makeRef<detail::ScheduledFunctionTask<Function>>(std::move(function)),
                          pool_);
        return Result(
            makeRef<detail::SubmittedFunctionTask<Function>>(std::move(function), priority.value));
    }

    /// Gives the pool a task that newTaskFor() made. Only a scheduled pool takes a timing.
    void launch(const Task& task, const Timing& timing = {}) {
        const Error error =
            scheduled_ == nullptr
                ? pool_->execute(task.task_)
                : scheduled_->schedule(static_cast<ScheduledTask<OsRuntime>&>(*task.task_), timing);
        detail::throwIfRefused(error, *task.task_);
    }

private:
    template <class T>
    friend class ExecutorCompletionService;

    std::shared_ptr<detail::LibraryPool> pool_;
    Scheduled* scheduled_ = nullptr;  ///< The same pool, if it is one.
};

}  // namespace poolscope
