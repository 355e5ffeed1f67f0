#pragma once

#include <vector>

#include "sim/scenario/starter/draft.hpp"

namespace poolscope::sim::input {

/// Orders the sources from the commonest, pool by pool, and makes one named "other" of each pool's
/// rare ones. A source is rare if it has little of the requests, and little of the time spent with
/// any one resource, dependency or kind of step. "other" has all their steps, each shortened by the
/// share of requests that lack it, so every demand keeps its mean.
std::vector<DraftSource> withRareSourcesMerged(std::vector<DraftSource> sources);

}  // namespace poolscope::sim::input
