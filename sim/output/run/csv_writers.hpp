#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "sim/events/event.hpp"
#include "sim/support/sink.hpp"
#include "sim/view/series_recorder.hpp"

/// A run as CSV, streamed. Times are in milliseconds, and one that does not exist is left empty.
namespace poolscope::sim {

/// Writes the header now, and gives the consumer that writes each row of a time series.
SeriesRecorder::Consumer seriesCsvWriter(const Scenario& scenario, Sink& sink);

/// Writes a row for each task as its fate becomes final. A periodic task shows its last run.
class TaskCsvWriter final : public Listener {
public:
    TaskCsvWriter(const Scenario& scenario, Sink& sink);

    void on(const Stamp& stamp, const Event& event) override;

private:
    struct LatestRun {
        std::string thread;
        std::int64_t number = 0;
        Nanos due = 0;
        Nanos start = kNotYet;
        Nanos end = kNotYet;
    };

    void writeRow(const TaskRecord& task, Fate fate, const LatestRun& run);

    const Scenario* scenario_;
    Sink* sink_;
    std::unordered_map<std::uint64_t, LatestRun> started_;  ///< By serial, until the task settles.
};

}  // namespace poolscope::sim
