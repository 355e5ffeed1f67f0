#pragma once

#include <cstdint>
#include <vector>

#include "sim/events/task_record.hpp"

namespace poolscope::sim {

/// What the events do not tell about how things stand when a run ends.
struct EndState {
    Nanos time = 0;
    bool quiet = false;                     ///< Nothing more could happen.
    bool moreMayCome = false;               ///< A task may still have been submitted.
    std::vector<std::int64_t> lostClients;  ///< For each source: those whose task was lost.
    /// For each resource, the task that holds each permit that is out, oldest first.
    std::vector<std::vector<const TaskRecord*>> holders;
};

}  // namespace poolscope::sim
