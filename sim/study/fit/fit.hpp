#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/starter/recorded/recorded_scenario.hpp"

namespace poolscope::sim {

/// One source's latency in the recording, and in a run of the scenario that was made from it.
struct SourceFit {
    RecordedSource recorded;
    std::optional<Nanos> p50;  ///< Empty if none of its requests ended in that run.
    std::optional<Nanos> p99;

    /// Whether the medians are too far apart to trust what the scenario says of this source.
    [[nodiscard]] bool isPoor() const;
};

/// Runs the scenario as if it were saved at `path`, for a bounded number of tasks. Throws
/// InputError and LimitError.
std::vector<SourceFit> fitOf(const RecordedScenario& made, const std::string& path);

}  // namespace poolscope::sim
