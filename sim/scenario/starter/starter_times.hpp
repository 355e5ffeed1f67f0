#pragma once

#include <vector>

#include "sim/import/metrics/durations.hpp"
#include "sim/scenario/starter/draft.hpp"
#include "sim/scenario/starter/starter.hpp"

/// How long a draft's requests take, and its run. Each source here has one step, of its whole time.
namespace poolscope::sim::input {

/// From --p50 and --p99, or a guess. Throws InputError.
DraftTime timeOf(const Starter& flags);
DraftTime timeOf(const ScrapedDurations& durations);

/// A little more than the 99th percentile of all their requests, or 0 if there are none.
Nanos p99Of(const std::vector<DraftSource>& sources);

/// A minute, unless that gives too few requests for a p99 or for the long ones to settle, or too
/// many for a quick answer. Throws an InputError if the rate is `given` and out of range.
Nanos lengthFor(const std::vector<DraftSource>& sources, bool given);

}  // namespace poolscope::sim::input
