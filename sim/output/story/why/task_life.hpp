#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/events/waits.hpp"

namespace poolscope::sim {

/// A stretch of a run. Runs repeat exactly, so a count of events finds its end again.
struct Stretch {
    Nanos from = 0;
    Nanos to = 0;
    std::uint64_t lastEvent = 0;
};

/// Who stood in a task's way: those that had what a wait for `reason` and `subject` is for. A task
/// in a queue lacks what a wait for room does, which is a worker.
struct Contested {
    event::WaitReason reason = event::WaitReason::Room;
    std::size_t subject = 0;
    std::string caller{};  ///< If given, it was this one thread that was wanted.
};

/// All the time that a task lost in one way.
struct Delay {
    std::string where;  ///< "in the queue", "for a permit of db".
    std::optional<Contested> contested{};
    Stretch longest{};
    Nanos total = 0;
    std::int64_t times = 0;
    bool unending = false;  ///< It still waited when the run ended.
};

inline constexpr std::string_view kInTheQueue = "in the queue";

/// The facts of one task, from which the answer to "why?" is made.
struct TaskLife {
    std::string id;
    std::uint64_t serial = 0;
    const Call* call = nullptr;
    std::int64_t namesakes = 0;  ///< Later tasks with the same id.
    Nanos due = 0;               ///< For its latest run, or its next.

    std::optional<Stretch> rejection;  ///< When the rejection policy was called.
    std::string refusals;              ///< The sentences that led to it.
    std::string error;                 ///< What submitting it threw.

    std::vector<Delay> delays;  ///< In the order first met.
    std::size_t queuedBefore = 0;
    std::int64_t overtakers = 0;  ///< Younger tasks that its pool started while it was queued.

    std::int64_t runs = 0;
    std::string runner;
    Nanos longestWait = 0;
    Nanos service = 0;  ///< Of its latest run.
    bool running = false;
    Nanos work = 0;       ///< Of the compute steps that it finished,
    Nanos computing = 0;  ///< and the time that they took.

    /// The calls to one dependency that took longer than their own latency.
    struct Sharing {
        Nanos work = 0;
        Nanos took = 0;
    };
    std::map<std::size_t, Sharing> sharing;

    std::vector<std::string> remarks;  ///< Who cancelled, dropped or interrupted it; its client.
    Fate fate = Fate::Unfinished;
    Nanos settled = 0;
};

}  // namespace poolscope::sim
