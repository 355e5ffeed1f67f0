#pragma once

#include <span>
#include <string>

#include "sim/import/logs/table.hpp"

/// A saturated server's log misleads. If it leaves out the queue, it shows requests as they were
/// let in and not as they came; if it includes the queue, that wait would be replayed as work.
namespace poolscope::sim::input {

struct Saturation {
    std::string sign;  ///< What shows it, or empty.
    /// The requests in progress, on average, when the log is busy. 0 if that includes the queue.
    double busyThreads = 0;
};

/// `rows` are in order, with durations, and their times are multiples of `grain`.
Saturation findSaturation(std::span<const LogRow> rows, Nanos grain, Queueing queueing);

/// Of the durations, or of an even sample of very many.
Nanos durationAtRank(std::span<const LogRow> rows, double rank);

}  // namespace poolscope::sim::input
