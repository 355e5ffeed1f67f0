#pragma once

#include "sim/study/check/baseline.hpp"
#include "sim/study/check/check_report.hpp"

namespace poolscope::sim {

/// The settings, and all the metrics but those of a pool or source that only repeat the whole
/// run's.
Snapshot snapshotOf(const CheckedScenario& scenario);

/// The settings that were changed, the findings that have come or gone, and the metrics that have
/// moved beyond the tolerance. A metric that was not stored cannot move.
Drift driftFrom(const Snapshot& stored, const CheckedScenario& scenario, double tolerance);

}  // namespace poolscope::sim
