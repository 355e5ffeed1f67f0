#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "model/runtime/condition.hpp"
#include "model/task/error.hpp"
#include "sim/events/waits.hpp"

/// A call's `error`: the simple name of the exception that Java would throw, or empty.
namespace poolscope::sim {

inline constexpr std::string_view kInterruptedError = "InterruptedException";
inline constexpr std::string_view kNoSuchTaskError = "NoSuchTask";
/// `get` or `cancel` of a task that was given to `execute`, which gave no future.
inline constexpr std::string_view kNoFutureError = "NullPointerException";

inline constexpr auto kErrorNames = std::to_array<std::string_view>(
    {"", "RejectedExecutionException", "IllegalArgumentException", kInterruptedError,
     "TimeoutException", "CancellationException", "ExecutionException", "RuntimeException",
     "OutOfMemoryError", "StackOverflowError"});

constexpr std::string_view javaName(Error error) {
    return kErrorNames[static_cast<std::size_t>(error)];
}

constexpr Error errorOf(Wake wake) {
    if (wake == Wake::Ready) return Error::None;
    return wake == Wake::TimedOut ? Error::Timeout : Error::Interrupted;
}

constexpr event::WaitOutcome waitOutcome(Error error) {
    if (error == Error::None) return event::WaitOutcome::Done;
    if (error == Error::Timeout) return event::WaitOutcome::TimedOut;
    return error == Error::Interrupted ? event::WaitOutcome::Interrupted
                                       : event::WaitOutcome::Failed;
}

}  // namespace poolscope::sim
