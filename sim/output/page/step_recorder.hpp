#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/output/page/branch_tracker.hpp"
#include "sim/output/trace/event_json.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Records what a page steps through: the pools and threads as they are at `from`, and then each
/// event with what it changed, until the page has its fill.
class StepRecorder {
public:
    StepRecorder(const Scenario& scenario, Nanos from, std::size_t mostSteps)
        : from_(from),
          last_(from),
          mostSteps_(mostSteps),
          eventJson_(scenario),
          written_(scenario.pools.size()) {}

    /// As ViewListener::tick().
    Nanos tick(const RunView& view, Nanos time);

    /// Show it every event of the run, with the flowchart's branch if it is one.
    void follow(const RunView& view, const Stamp& stamp, const Event& event,
                std::optional<Branch> branch);

    /// As the `Stepping` of tools/viewer/src/run/data/types.js.
    void write(JsonWriter& json, Nanos end) const;

private:
    /// A pool's JSON as it was last written.
    struct Written {
        std::string settings;
        std::string counts;
    };

    void writeChanges(JsonWriter& json, const RunView& view, std::size_t pool, bool ofSettings);

    Nanos from_;
    Nanos last_;
    std::size_t mostSteps_;
    bool cut_ = false;
    std::string start_;  ///< The snapshot at `from_`, once the clock is there.
    std::vector<std::string> steps_;
    std::size_t bytes_ = 0;
    EventJson eventJson_;
    std::vector<Written> written_;
};

}  // namespace poolscope::sim
