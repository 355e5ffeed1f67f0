#pragma once

#include <exception>
#include <functional>
#include <optional>
#include <stdexcept>
#include <type_traits>
#include <utility>

#include "../runtime/os_runtime.hpp"
#include "../task/scheduled_task.hpp"

/// The core's tasks, made from C++ functions.
namespace poolscope::detail {

/// Calls `function`, and stores what it throws.
Ending callCatching(auto&& function, std::exception_ptr& thrown) {
    try {
        function();
        return Ending::Returned;
    } catch (...) {
        thrown = std::current_exception();
        return Ending::Threw;
    }
}

/// The label of each of the library's tasks.
struct TaskState : TaskLabel {
    FutureTask<OsRuntime>* future = nullptr;
    std::exception_ptr thrown;     ///< By the function.
    std::exception_ptr rejection;  ///< What the user's rejection handler threw.
    /// Given the task once its future has ended and it no longer runs.
    std::function<void(TaskRef<OsRuntime>)> onDone;

    /// A worker has run it.
    virtual void afterExecute() {}

protected:
    ~TaskState() = default;
};

/// Java throws NullPointerException for these.
template <class Function>
Function&& notNull(Function&& function) {
    if constexpr (std::is_pointer_v<std::remove_reference_t<Function>> ||
                  requires { function.target_type(); }) {
        if (!function) throw std::invalid_argument("the function is null");
    }
    return std::forward<Function>(function);
}

inline TaskState& stateOf(const Runnable<OsRuntime>& task) {
    return static_cast<TaskState&>(*task.label());
}

template <class T>
struct ValueState : TaskState {
    std::optional<T> value;

protected:
    ~ValueState() = default;
};

template <>
struct ValueState<void> : TaskState {
protected:
    ~ValueState() = default;
};

template <class Function>
class PlainFunctionTask final : public Runnable<OsRuntime>, TaskState {
public:
    PlainFunctionTask(Function function, int priority)
        : function_(std::in_place, notNull(std::move(function))), priority_(priority) {
        setLabel(this);
    }

    Ending run() override {
        return function_ ? callCatching(*function_, thrown) : Ending::Returned;
    }
    void afterExecute() override { function_.reset(); }
    [[nodiscard]] Rank rank() const override { return {priority_}; }

private:
    std::optional<Function> function_;
    int priority_;
};

template <class Function>
using ResultOf = std::decay_t<std::invoke_result_t<Function&>>;

/// `Base` is FutureTask or ScheduledTask.
template <class Base, class Function>
class FutureFunctionTask : public Base, public ValueState<ResultOf<Function>> {
public:
    explicit FutureFunctionTask(Function function)
        : function_(std::in_place, notNull(std::move(function))) {
        this->setLabel(this);
        this->future = this;
    }

private:
    Ending work() final {
        if constexpr (std::is_void_v<ResultOf<Function>>) {
            return callCatching(*function_, this->thrown);
        } else {
            return callCatching([this] { this->value.emplace((*function_)()); }, this->thrown);
        }
    }

    /// The function may own its own future, and then neither would ever be freed.
    void releaseWork() final {
        if (this->onDone) std::exchange(this->onDone, nullptr)(TaskRef<OsRuntime>(this));
        function_.reset();
    }

    std::optional<Function> function_;
};

template <class Function>
class SubmittedFunctionTask final : public FutureFunctionTask<FutureTask<OsRuntime>, Function> {
public:
    SubmittedFunctionTask(Function function, int priority)
        : FutureFunctionTask<FutureTask<OsRuntime>, Function>(std::move(function)),
          priority_(priority) {}

    [[nodiscard]] Rank rank() const override { return {priority_}; }

private:
    int priority_;
};

template <class Function>
using ScheduledFunctionTask = FutureFunctionTask<ScheduledTask<OsRuntime>, Function>;

}  // namespace poolscope::detail
