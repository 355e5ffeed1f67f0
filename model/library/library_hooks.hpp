#pragma once

#include <atomic>
#include <cstdio>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>

#include "../pool/rejection.hpp"
#include "executor_options.hpp"
#include "thread_group.hpp"

namespace poolscope::detail {

/// A function of the user's that any thread may replace. It is never copied, called or destroyed
/// under the lock.
template <class Function>
class Replaceable {
public:
    std::shared_ptr<const Function> get() {
        const std::lock_guard lock(mutex_);
        return function_;
    }

    void set(Function function) {
        auto other = std::make_shared<const Function>(std::move(function));
        const std::lock_guard lock(mutex_);
        function_.swap(other);
    }

private:
    std::mutex mutex_;
    std::shared_ptr<const Function> function_;  // mutex_
};

/// The core's Hooks, on top of a user's options. No exception gets from them into the core.
class LibraryHooks {
public:
    explicit LibraryHooks(ExecutorOptions options) : shared_(std::make_unique<Shared>()) {
        ThreadFactory factory = std::exchange(options.threadFactory, nullptr);
        shared_->threadFactory.set(factory ? std::move(factory) : defaultThreadFactory());
        shared_->handler.set(std::exchange(options.rejectionHandler, nullptr));
        shared_->options = std::move(options);
    }

    [[nodiscard]] const ExecutorOptions& options() const { return shared_->options; }
    ThreadGroup& threads() { return shared_->threads; }
    Replaceable<ThreadFactory>& threadFactory() { return shared_->threadFactory; }
    Replaceable<RejectedExecutionHandler>& handler() { return shared_->handler; }
    /// The pool that these hooks belong to.
    std::weak_ptr<void>& pool() { return shared_->pool; }

    std::shared_ptr<OsThread> newThread(const std::function<Ending()>& body) {
        std::shared_ptr<OsThread> thread;
        reportingFailure([&] {
            // If the factory starts the thread itself, the pool has no worker ready for it.
            const auto ready = std::make_shared<std::atomic<bool>>(false);
            auto made = (*threadFactory().get())([ready, body] {
                if (*ready) body();
            });
            if (!made) return;
            *ready = !made->hasStarted();
            // A running thread that the user keeps is theirs to join.
            if (*ready || made.use_count() == 1) threads().add(made);
            thread = std::move(made);
        });
        return thread;
    }

    Ending beforeExecute(Runnable<OsRuntime>& /*task*/) {
        return options().beforeExecute ? reportingFailure(options().beforeExecute)
                                       : Ending::Returned;
    }

    static Ending run(Runnable<OsRuntime>& task) { return task.run(); }

    Ending afterExecute(Runnable<OsRuntime>& task, Ending ending) {
        const std::exception_ptr thrown = ending == Ending::Threw ? stateOf(task).thrown : nullptr;
        const Ending hook = options().afterExecute
                                ? reportingFailure([&] { options().afterExecute(thrown); })
                                : Ending::Returned;
        if (thrown) report(thrown);
        stateOf(task).afterExecute();
        return hook;
    }

    void terminated() {
        if (options().terminated) reportingFailure(options().terminated);
    }

    void on(const auto& /*event*/) {}

private:
    struct Shared {
        ExecutorOptions options;
        ThreadGroup threads;
        Replaceable<ThreadFactory> threadFactory;
        Replaceable<RejectedExecutionHandler> handler;
        std::weak_ptr<void> pool;
    };

    static ThreadFactory defaultThreadFactory() {
        return
            [made = std::make_shared<std::atomic<unsigned long>>(0)](std::function<void()> body) {
                return OsRuntime::newThread("pool-" + std::to_string(++*made), std::move(body));
            };
    }

    Ending reportingFailure(const auto& function) const {
        std::exception_ptr thrown;
        const Ending ending = callCatching(function, thrown);
        if (thrown) report(thrown);
        return ending;
    }

    void report(const std::exception_ptr& thrown) const {
        if (options().uncaughtException) return options().uncaughtException(thrown);
        std::string line = "Exception in thread \"" + OsRuntime::self().name() + "\": ";
        try {
            std::rethrow_exception(thrown);
        } catch (const std::exception& exception) {
            line += exception.what();
        } catch (...) {
            line += "not a std::exception";
        }
        static_cast<void>(std::fputs((line + '\n').c_str(), stderr));
    }

    std::unique_ptr<Shared> shared_;
};

using LibraryPool = ThreadPool<OsRuntime, LibraryHooks>;

inline Error callUsersHandler(LibraryPool& pool, const TaskRef<OsRuntime>& task) {
    try {
        (*pool.hooks().handler().get())(Task(task, pool.hooks().pool().lock()));
        return Error::None;
    } catch (const RejectedExecutionException&) {  // Tomcat's pool acts on this one.
        stateOf(*task).rejection = std::current_exception();
        return Error::Rejected;
    }
}

inline LibraryPool::RejectionHandler handlerOf(const ExecutorOptions& options) {
    return options.rejectionHandler ? callUsersHandler
                                    : rejection::handlerFor<LibraryPool>(options.rejection);
}

/// Throws what giving the task to a pool, or to a rejection policy, came to.
inline void throwIfRefused(Error error, const Runnable<OsRuntime>& task) {
    if (error == Error::Rejected && stateOf(task).rejection)
        std::rethrow_exception(std::exchange(stateOf(task).rejection, nullptr));
    throwIf(error, error == Error::TaskThrew ? stateOf(task).thrown : nullptr);
}

}  // namespace poolscope::detail
