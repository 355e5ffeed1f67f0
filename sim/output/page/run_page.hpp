#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/result.hpp"
#include "sim/output/page/branch_tracker.hpp"
#include "sim/output/page/step_recorder.hpp"
#include "sim/support/json_writer.hpp"
#include "sim/support/sink.hpp"
#include "sim/view/series_recorder.hpp"

namespace poolscope::sim {

/// Listens to a run, and then writes its page. The charts and the flowchart's counts cover the
/// whole run; the steps begin at `stepsFrom`, or else where the trouble does if they cannot cover
/// all.
class RunPage final : public ViewListener {
public:
    static constexpr int kDefaultSteps = 10'000;

    RunPage(const Scenario& scenario, std::optional<Nanos> stepsFrom, Sink& sink,
            int mostSteps = kDefaultSteps);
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
    std::string usage_;  ///< The JSON of what the view knows of permits, CPUs and calls.
};

}  // namespace poolscope::sim
