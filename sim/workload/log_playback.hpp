#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sim/scenario/log/log_replay.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {

/// A log's rows in the order in which they arrive in one run. Runs share the rows, and spreading
/// them gives each seed an order of its own.
class LogPlayback {
public:
    LogPlayback(const LogReplay& log, Random random)
        : log_(&log), rows_(log.rows.get()), random_(random) {}

    /// The next arrival's time after the source's start, or kForever once there are no more.
    Nanos next() {
        if (log_->spread > 0) return nextSpread();
        return row_ < rows_->size() ? log_->offsetOf((*rows_)[row_++]) : kForever;
    }

    /// Of a request that has arrived, counted from 1.
    [[nodiscard]] Nanos durationOf(std::uint32_t request) const {
        return (*rows_)[log_->spread > 0 ? order_[request - 1] : request - 1].duration;
    }

private:
    using Arrival = std::pair<Nanos, std::uint32_t>;

    Nanos nextSpread();

    const LogReplay* log_;
    const std::vector<LogRow>* rows_;
    Random random_;
    std::uint32_t row_ = 0;  ///< The first that has no time yet.
    std::priority_queue<Arrival, std::vector<Arrival>, std::greater<>> coming_;
    std::vector<std::uint32_t> order_;  ///< The row of each request so far.
};

}  // namespace poolscope::sim
