#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "model/runtime/time.hpp"
#include "model/task/task_label.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// What became of a task. The first three are also the outcomes of one run of its body.
enum class Fate : std::uint8_t {
    Completed,
    Failed,
    Interrupted,
    Rejected,
    Discarded,
    Cancelled,
    Drained,
    Removed,
    Unfinished
};

inline constexpr std::size_t kFateCount = 9;
inline constexpr Nanos kNotYet = -1;
inline constexpr int kNoSource = -1;

/// What events tell about their task. It lives no longer than the task: keep `serial`, not a
/// pointer.
struct TaskRecord : TaskLabel {
    const Call* call = nullptr;          ///< The call that hands it over; `call->pool` is its pool.
    const TaskRecord* parent = nullptr;  ///< The task whose step that call is.
    std::uint64_t serial = 0;            ///< Counts the run's tasks from 0, in the order made.
    Nanos due = 0;  ///< When it was meant to be handed over or, if scheduled, to run next.
    Nanos started = kNotYet;          ///< The start of its latest run.
    Nanos ended = kNotYet;            ///< The end of that run.
    std::uint32_t number = 0;         ///< The n of `id#n`, or 0.
    std::int16_t source = kNoSource;  ///< The source that made it. A child task has none.
    std::uint16_t attempt = 1;        ///< Above 1 for a client's retry.
    std::uint16_t origin = 0;         ///< Its source, or else its pool counted on from the sources.
    Fate fate = Fate::Unfinished;     ///< Until it has settled: the outcome of its latest run.
    bool settled = false;
    bool ranOnCaller = false;
    bool queued = false;
    bool cancelled = false;  ///< Its future is. It may be queued or running all the same.
};

inline const TaskRecord& recordOf(const TaskLabel* label) {
    return *static_cast<const TaskRecord*>(label);
}

/// "job#3"; "job#3/child" inside a task; "web#3~2" for a request's second attempt.
std::string taskId(const TaskRecord& task);

/// Gives the same id piece by piece, to a writer that cannot afford a string for each event.
void spellTaskId(const TaskRecord& task, const auto& writeText, const auto& writeNumber) {
    if (task.parent != nullptr) {
        spellTaskId(*task.parent, writeText, writeNumber);
        writeText("/");
    }
    writeText(task.call->id);
    if (task.number != 0) {
        writeText("#");
        writeNumber(task.number);
    }
    if (task.attempt > 1) {
        writeText("~");
        writeNumber(task.attempt);
    }
}

}  // namespace poolscope::sim
