#pragma once

#include <vector>

#include "sim/import/logs/read_log.hpp"
#include "sim/scenario/starter/draft.hpp"
#include "sim/scenario/starter/starter.hpp"

namespace poolscope::sim::input {

/// The starter's log, with its routes found. Throws InputError.
Log readStartersLog(const Starter& starter);

/// A source for each common route, and one for the rest. Each has its rate, and one sleep with the
/// mean and the deviation of its logged durations.
std::vector<DraftSource> sourcesOfLog(const Log& log, const std::string& file,
                                      const std::string& pool);

/// Tells the first source how to read the log; the others follow it. If the durations are
/// `replayed`, the sources lose their steps.
void spellOutFormat(const Log& log, bool replayed, std::vector<DraftSource>& sources);

/// Per second, in the busiest stretch of this length.
double busiestRateOf(const Log& log, Nanos length);

Nanos loggedP99(const Log& log);

}  // namespace poolscope::sim::input
