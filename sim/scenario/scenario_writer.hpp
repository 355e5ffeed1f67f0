#pragma once

#include <cstdint>
#include <string>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

enum class PoolKeys : std::uint8_t {
    Needed,
    Main,  ///< Sizes, keep-alive, queue and rejection even at their defaults, for someone to edit.
};

/// The scenario as strict JSON in the plainest spelling, without values that equal their default.
/// Reading it back gives the same scenario, but with `load` at 1: its sources are multiplied
/// already.
std::string writeScenario(const Scenario& scenario, PoolKeys poolKeys = PoolKeys::Needed);

}  // namespace poolscope::sim
