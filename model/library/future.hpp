#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "duration.hpp"
#include "exceptions.hpp"
#include "function_tasks.hpp"

namespace poolscope {

/// A handle to a task that was submitted to a pool. Copies refer to the same task.
class Task {
public:
    /// `pool` is whatever the task needs to outlive its executor.
    explicit Task(TaskRef<OsRuntime> task, std::shared_ptr<void> pool = nullptr)
        : task_(std::move(task)), pool_(std::move(pool)) {}

    /// Runs a task that was rejected or drained, on the calling thread. One from `execute` throws
    /// what its function throws.
    void run() const {
        const Task self = *this;  // The task's function may own this handle.
        if (self.task_->run() == Ending::Threw) std::rethrow_exception(self.state().thrown);
    }

    /// False if it has ended already, or came from `execute`. A running task goes on unless it
    /// heeds the interrupt.
    bool cancel(bool interrupt = false) const {
        const Task self = *this;
        FutureTask<OsRuntime>* const future = self.state().future;
        return future != nullptr && future->cancel(interrupt);
    }

    [[nodiscard]] bool isCancelled() const { return task_->isCancelled(); }

protected:
    [[nodiscard]] detail::TaskState& state() const { return detail::stateOf(*task_); }

private:
    friend class Executor;
    template <class T>
    friend class ExecutorCompletionService;

    TaskRef<OsRuntime> task_;
    std::shared_ptr<void> pool_;
};

/// Java's Future. Unlike std::future it can be copied, cancelled, and asked more than once.
template <class T>
class Future : public Task {
public:
    using Task::Task;

    /// Waits for the task's value. Throws ExecutionException, CancellationException or
    /// InterruptedException. A value that cannot be copied is moved out, so ask for it once.
    T get() const { return getBefore(kForever); }

    /// Also throws TimeoutException.
    T get(detail::Duration timeout) const { return getBefore(timeout.fromNow()); }

    [[nodiscard]] bool isDone() const { return state().future->isDone(); }

private:
    T getBefore(Nanos deadline) const {
        const Error error = state().future->get(deadline);
        // Unless the task has ended, it may still be writing its exception.
        detail::throwIf(error, error == Error::Execution ? state().thrown : nullptr);
        if constexpr (!std::is_void_v<T>) {
            T& value = *static_cast<detail::ValueState<T>&>(state()).value;
            return static_cast<std::conditional_t<std::is_copy_constructible_v<T>, T&, T&&>>(value);
        }
    }
};

}  // namespace poolscope
