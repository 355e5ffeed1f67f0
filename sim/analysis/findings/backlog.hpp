#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/events/task_record.hpp"

/// Falling behind: for a stretch, which the finding `overload` reports, and for good, which no
/// healthy run does.
namespace poolscope::sim {

/// Whether `behind` tasks, of all that `arrived`, are more than a stable queue holds by chance.
/// `spent` is the time that the tasks took, and `own` what they need by themselves.
bool isBacklog(double behind, std::int64_t arrived, double spent, double own);

/// It sends a few requests, or stops of its own accord. Those may queue, and are no sample of a
/// lasting load.
bool isBatch(const Source& source);

/// Follows the number of unfinished tasks of each origin, up to the last request.
class BacklogMeter {
public:
    explicit BacklogMeter(std::size_t origins) : open_(origins) {}

    void arrive(Nanos now, const TaskRecord& task) {
        ++open_[task.origin];
        if (now >= next_ && task.source != kNoSource) takeSample(now);
    }
    void leave(const TaskRecord& task) { --open_[task.origin]; }

    /// How far the sum for these origins rose, from the first quarter of the load to its end. It is
    /// 0 unless the sum went on rising all through the second half.
    [[nodiscard]] double growthOf(const std::vector<std::size_t>& origins) const;

private:
    void takeSample(Nanos now);

    std::vector<std::int64_t> open_;
    std::vector<std::vector<std::int64_t>> samples_;  ///< About `step_` apart.
    Nanos step_ = kMillisecond;
    Nanos first_ = 0;
    Nanos next_ = 0;
};

/// A pool's running totals at one arrival.
struct LoadPoint {
    Nanos time = 0;
    std::int64_t arrivals = 0;
    std::int64_t starts = 0;  ///< On its workers.
    double busyArea = 0;
    std::int64_t threads = 0;

    /// Charging 1% of the arrivals keeps calm times out of a stretch.
    [[nodiscard]] std::int64_t lag() const { return 100 * (arrivals - starts) - arrivals; }
};

/// A stretch in which a pool's workers started fewer tasks than came.
struct Shortfall {
    LoadPoint first;
    LoadPoint last;

    [[nodiscard]] std::int64_t arrivals() const { return last.arrivals - first.arrivals; }
    [[nodiscard]] std::int64_t starts() const { return last.starts - first.starts; }
    [[nodiscard]] std::int64_t backlog() const { return arrivals() - starts(); }
    [[nodiscard]] double length() const {
        return static_cast<double>(std::max<Nanos>(1, last.time - first.time));
    }

    /// In nanoseconds, and within the stretch, since tasks may be slower there than in the whole
    /// run.
    [[nodiscard]] double service() const {
        return (last.busyArea - first.busyArea) /
               static_cast<double>(std::max<std::int64_t>(starts(), 1));
    }

    [[nodiscard]] std::int64_t weight() const { return last.lag() - first.lag(); }
};

/// Finds the worst Shortfall of a run, in constant memory and whatever the run's length.
class ShortfallSearch {
public:
    void add(const LoadPoint& point) {
        // A stretch begins at the point after the lowest, so that no lull before it counts.
        if (atLowest_) current_ = {.first = point};
        atLowest_ = point.lag() <= lowest_;
        lowest_ = std::min(lowest_, point.lag());
        current_.last = point;
        if (current_.weight() > worst_.weight()) worst_ = current_;
    }

    [[nodiscard]] const Shortfall& worst() const { return worst_; }

private:
    Shortfall current_;
    Shortfall worst_;
    std::int64_t lowest_ = 0;
    bool atLowest_ = true;
};

}  // namespace poolscope::sim
