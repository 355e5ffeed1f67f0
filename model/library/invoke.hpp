#pragma once

#include <cstddef>
#include <exception>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "completion_service.hpp"

// Executor's invokeAll and invokeAny.
namespace poolscope {
namespace detail {

/// Whichever way a scope is left, it cancels and interrupts the tasks that have not ended.
template <class T>
struct CancelOnExit {
    CancelOnExit() = default;
    CancelOnExit(const CancelOnExit&) = delete;
    CancelOnExit& operator=(const CancelOnExit&) = delete;
    ~CancelOnExit() {
        for (const Future<T>& future : futures) future.cancel(true);
    }

    std::vector<Future<T>> futures;
};

}  // namespace detail

template <std::invocable Function>
std::vector<Future<detail::ResultOf<Function>>> Executor::invokeAll(std::vector<Function> functions,
                                                                    detail::Duration timeout) {
    const Nanos deadline = timeout.fromNow();
    detail::CancelOnExit<detail::ResultOf<Function>> all;
    for (Function& function : functions) all.futures.push_back(newTaskFor(std::move(function)));
    for (const Task& task : all.futures) {
        if (OsRuntime::now() >= deadline) return all.futures;
        launch(task);
    }
    for (const Task& task : all.futures) {
        const Error error = task.state().future->get(deadline);
        if (error == Error::Interrupted) throw InterruptedException();
        if (error == Error::Timeout) break;
    }
    return all.futures;
}

template <std::invocable Function>
detail::ResultOf<Function> Executor::invokeAny(std::vector<Function> functions,
                                               detail::Duration timeout) {
    using T = detail::ResultOf<Function>;
    if (functions.empty()) throw std::invalid_argument("invokeAny needs at least one task");
    const Nanos deadline = timeout.fromNow();
    ExecutorCompletionService<T> service(*this);
    detail::CancelOnExit<T> all;
    std::exception_ptr lastFailure;
    for (std::size_t failed = 0; failed < functions.size();) {
        // One at a time, since a task that the caller ran itself may have given the answer.
        std::optional<Future<T>> ended = service.poll();
        if (!ended && all.futures.size() < functions.size()) {
            all.futures.push_back(service.submit(std::move(functions[all.futures.size()])));
            continue;
        }
        if (!ended) ended = service.pollUntil(deadline);
        if (!ended) throw TimeoutException();
        const Error error = ended->state().future->get();
        if (error == Error::None) return ended->get();
        lastFailure = error == Error::Execution ? ended->state().thrown
                                                : std::make_exception_ptr(CancellationException());
        ++failed;
    }
    throw ExecutionException(lastFailure);
}

}  // namespace poolscope
