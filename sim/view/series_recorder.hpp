#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// How high a count stood during an interval.
struct SeriesLevel {
    double mean = 0;  ///< Weighted by time.
    std::int64_t peak = 0;
};

/// In nanoseconds. Without samples all are 0.
struct SeriesTimes {
    std::int64_t count = 0;
    double mean = 0;
    double p50 = 0;
    double p99 = 0;
    double max = 0;
};

/// One pool during one interval. `to` is not in it, except in the last one, which may be shorter.
struct SeriesRow {
    Nanos from = 0;
    Nanos to = 0;
    std::size_t pool = 0;
    SeriesLevel threads;
    SeriesLevel active;  ///< Workers that run a task.
    SeriesLevel queue;
    std::int64_t arrivals = 0;
    std::int64_t losses = 0;    ///< Rejected or discarded.
    std::int64_t timeouts = 0;  ///< Of clients.
    SeriesTimes latency;        ///< Of the tasks that ended in the interval.
};

/// Cuts the whole run, warm-up included, into equal intervals. Its memory does not grow with the
/// run.
class SeriesRecorder final : public ViewListener {
public:
    /// Gets the rows in order of time, then of pool.
    using Consumer = std::function<void(const SeriesRow&)>;

    static constexpr std::size_t kMostAutomaticIntervals = 500;

    /// `interval` is above 0; too many rows throw LimitError. Without it, a round one is chosen
    /// that suits the run's length. The consumer has had every row when finish() returns.
    SeriesRecorder(const Scenario& scenario, std::optional<Nanos> interval, Consumer consumer);
    ~SeriesRecorder() override;

    [[nodiscard]] bool needsActivities() const override { return false; }
    void on(const Stamp& stamp, const Event& event) override;
    void finish(Nanos end) override;

private:
    class Intervals;

    std::unique_ptr<Intervals> intervals_;
};

}  // namespace poolscope::sim
