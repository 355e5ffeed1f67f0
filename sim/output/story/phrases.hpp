#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"
#include "sim/view/activities.hpp"

/// The parts that the sentences of a story are made of.
namespace poolscope::sim {

/// A moment of the run, to the microsecond however late it is: "100 ms", "62.000417 s".
std::string clockText(Nanos time);

/// As Java spells it: "execute(job#3)", or "api.shutdown()" if there are several pools. `task` is
/// the id of the task that the call submits or names.
std::string callText(const Scenario& scenario, const Call& call, std::string_view task);

std::string callText(const Scenario& scenario, const Activity& call);

/// What a wait is for: "job#3", "db", "room in api", "a carrier". `task` is the id of its task.
std::string awaitedText(const Scenario& scenario, event::WaitReason reason, std::size_t subject,
                        std::string_view task);
std::string awaitedText(const Scenario& scenario, const Activity& wait);

/// "pool: core 2, max 4, keep-alive 1 s, array queue of 2, policy abort".
std::string poolText(const PoolSpec& pool);

}  // namespace poolscope::sim
