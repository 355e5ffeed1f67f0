#pragma once

#include <string>
#include <vector>

#include "sim/study/diagnose/diagnosis.hpp"
#include "sim/study/diagnose/limit.hpp"

namespace poolscope::sim {

/// Why a pool's threads are not enough.
enum class ThreadFault : std::uint8_t { TooFew, CoreSize, OwnPool, LongTasks };

ThreadFault threadFaultOf(const Scenario& scenario, const Result& result, std::size_t pool);

/// The limit in the user's words, with what the failing run shows of it.
Cause causeOf(const Scenario& scenario, const Result& result, Limit limit);

/// A sentence for each pool, from the one whose tasks lose most time to the end of its waits.
std::vector<std::string> chainOfWaits(const Scenario& scenario, const Result& result);

}  // namespace poolscope::sim
