#pragma once

#include <cstddef>

#include "sim/events/task_record.hpp"

/// Each task is counted once, under its origin: its source, or else its pool. Origins are numbered
/// with the sources first.
namespace poolscope::sim {

inline std::size_t originCount(const Scenario& scenario) {
    return scenario.sources.size() + scenario.pools.size();
}

inline std::size_t originOf(const Scenario& scenario, const TaskRecord& task) {
    return task.source == kNoSource ? scenario.sources.size() + task.call->pool
                                    : static_cast<std::size_t>(task.source);
}

inline std::size_t poolOfOrigin(const Scenario& scenario, std::size_t origin) {
    return origin < scenario.sources.size() ? scenario.sources[origin].call.pool
                                            : origin - scenario.sources.size();
}

}  // namespace poolscope::sim
