#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/scenario/scenario.hpp"

/// Each task is counted once, under its origin: its source, or else its pool. Origins are numbered
/// with the sources first.
namespace poolscope::sim {

inline std::size_t originCount(const Scenario& scenario) {
    return scenario.sources.size() + scenario.pools.size();
}

inline std::uint16_t originOfPool(const Scenario& scenario, std::size_t pool) {
    return static_cast<std::uint16_t>(scenario.sources.size() + pool);
}

inline std::size_t poolOfOrigin(const Scenario& scenario, std::size_t origin) {
    return origin < scenario.sources.size() ? scenario.sources[origin].call.pool
                                            : origin - scenario.sources.size();
}

}  // namespace poolscope::sim
