#pragma once

#include <string>

#include "sim/events/event.hpp"
#include "sim/scenario/scenario.hpp"

/// Each is empty for an event that it has no words for.
namespace poolscope::sim {

/// For a decision that a pool reports. `pool` is as it is set now.
std::string poolSentence(const PoolSpec& pool, const Event& event);

/// For an event of the replay: calls, tasks, threads, resources and clients.
std::string taskSentence(const Scenario& scenario, const Stamp& stamp, const Event& event);

}  // namespace poolscope::sim
