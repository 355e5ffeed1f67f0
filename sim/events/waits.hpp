#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "sim/events/task_record.hpp"

/// What holds a thread up. A wait is reported by the thread that waits, and only if it really does.
/// One that is still open when the run stops has no end.
namespace poolscope::event {

enum class WaitReason : std::uint8_t {
    Task,         ///< For a task's result.
    Room,         ///< A pool holds the caller until it can take the task.
    Permit,       ///< For one of a resource's.
    Dependency,   ///< For a remote call's answer.
    Connection,   ///< A request waits outside the pool, for its connector.
    Carrier,      ///< A virtual thread is ready, and no carrier is free.
    Termination,  ///< For a pool to end.
};

/// Whether the `subject` of such a wait is a pool.
constexpr bool isForPool(WaitReason reason) {
    switch (reason) {
        case WaitReason::Permit:
        case WaitReason::Dependency:
            return false;
        case WaitReason::Task:
        case WaitReason::Room:
        case WaitReason::Connection:
        case WaitReason::Carrier:
        case WaitReason::Termination:
            break;
    }
    return true;
}

enum class WaitOutcome : std::uint8_t { Done, TimedOut, Interrupted, Failed };

struct Wait {
    const sim::TaskRecord* inTask = nullptr;  ///< The task that waits; null for a caller.
    WaitReason reason = WaitReason::Task;
    const sim::TaskRecord* task = nullptr;  ///< The one that is awaited, or that needs the room.
    std::size_t subject = 0;  ///< The index of the resource or the dependency, or else the pool.
    Nanos deadline = kForever;
    /// Above 0 only for a call that takes part of a dependency's capacity: its time at full speed.
    Nanos work = 0;
};

struct WaitBegin : Wait {
    static constexpr std::string_view kName = "wait_begin";
};

struct WaitEnd : Wait {
    static constexpr std::string_view kName = "wait_end";
    Nanos since = 0;
    WaitOutcome outcome = WaitOutcome::Done;
};

/// A dependency with a capacity has done the `work` of a call, and reports it in its own name.
struct Served {
    static constexpr std::string_view kName = "served";
    std::size_t dependency;
    Nanos work;
    Nanos since;
    bool abandoned;  ///< The call had timed out, or been interrupted.
};

/// `work` is one processor's time, and above 0. On shared processors it takes longer.
struct ComputeBegin {
    static constexpr std::string_view kName = "compute_begin";
    const sim::TaskRecord* task;
    Nanos work;
};

struct ComputeEnd {
    static constexpr std::string_view kName = "compute_end";
    const sim::TaskRecord* task;
    Nanos work;
    Nanos since;
};

}  // namespace poolscope::event
