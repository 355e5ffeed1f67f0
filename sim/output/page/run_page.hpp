#pragma once

#include <cstddef>
#include <vector>

#include "sim/analysis/result.hpp"
#include "sim/output/page/branch_tracker.hpp"
#include "sim/output/page/step_recorder.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/support/sink.hpp"
#include "sim/view/series_recorder.hpp"

namespace poolscope::sim {

/// Listens to a run, and then writes its page. The charts and the flowchart's counts cover the
/// whole run; the steps begin at `stepsFrom`.
class RunPage final : public ViewListener {
public:
    RunPage(const Scenario& scenario, Nanos stepsFrom, Sink& sink);
    RunPage(const RunPage&) = delete;
    RunPage& operator=(const RunPage&) = delete;

    void watch(const RunView& view) override;
    Nanos tick(Nanos time) override { return steps_.tick(view(), time); }
    void on(const Stamp& stamp, const Event& event) override;
    void finish(Nanos end) override;

    void write(const Result& result) const;

private:
    void writePool(JsonWriter& json, std::size_t pool) const;

    const Scenario* scenario_;
    Sink* sink_;
    BranchTracker branches_;
    StepRecorder steps_;
    std::vector<std::vector<SeriesRow>> history_;  ///< For each pool.
    SeriesRecorder series_;
};

}  // namespace poolscope::sim
