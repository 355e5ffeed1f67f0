#pragma once

#include <cstdint>

#include "model/runtime/intrusive_list.hpp"
#include "sim/events/task_record.hpp"
#include "sim/replay/task/plan.hpp"

namespace poolscope::sim {

/// Which of the executor's kinds of task it is.
enum class TaskKind : std::uint8_t { Plain, Future, Scheduled };

/// The replay's side of a task. A backlog holds millions, so what few need is kept elsewhere.
struct PlayedTask : ListLinks<PlayedTask>, TaskRecord {
    TaskKind kind = TaskKind::Plain;
    bool called : 1 = false;     ///< The call that submits it has begun.
    bool placed : 1 = false;     ///< It has been queued, so it may run even if that call threw.
    bool accepted : 1 = false;   ///< That call has returned normally.
    bool refused : 1 = false;    ///< It went to the rejection policy, and no worker has it since.
    bool blocked : 1 = false;    ///< Its caller had to wait for room.
    bool fails : 1 = false;      ///< Its source's failureRate has struck.
    bool answered : 1 = false;   ///< Its client has stopped waiting for it.
    bool wrapped : 1 = false;    ///< Java queues it inside another future, which hides a cancel.
    bool outside : 1 = false;    ///< It waits for its pool's connector.
    bool connected : 1 = false;  ///< It has one of the connector's connections.
    /// The first permit that it holds, as its resource plus 1. The others are among its extras.
    std::uint8_t permit : 6 = 0;
    std::uint32_t deadline = 0;  ///< Where its source keeps its client's.
    std::uint32_t extras = 0;    ///< Where the ledger keeps them, from 1.
    const Plan* plan = nullptr;
    TaskDraw draw;  ///< For its next run.

    static constexpr std::size_t kLargestPermit = 63;

    [[nodiscard]] bool hasExtras() const { return extras != 0; }
    [[nodiscard]] std::size_t pool() const { return call->pool; }
    /// Whether its future has an outcome. Asking the future itself would be a switch point.
    [[nodiscard]] bool isDone() const {
        const bool ran = settled && ended != kNotYet;
        return cancelled || (ran && (!isPeriodic(call->verb) || fate == Fate::Failed));
    }
    [[nodiscard]] bool isRunning() const { return started != kNotYet && ended == kNotYet; }
};

/// Who makes a call, when, and with what stream.
struct CallContext {
    PlayedTask* inTask;  ///< Null in the timeline.
    Nanos due;
    std::int64_t repeat;  ///< From 0.
    Random stream;
};

/// Every record and label in a replay belongs to a PlayedTask, which the replay may change.
inline PlayedTask& playedTask(const TaskLabel* label) {
    return static_cast<PlayedTask&>(const_cast<TaskRecord&>(recordOf(label)));
}

}  // namespace poolscope::sim
