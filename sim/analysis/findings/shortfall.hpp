#pragma once

#include <algorithm>
#include <cstdint>

#include "model/runtime/time.hpp"

namespace poolscope::sim {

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
