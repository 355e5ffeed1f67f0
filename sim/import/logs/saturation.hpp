#pragma once

#include <span>
#include <string>

#include "sim/import/logs/table.hpp"

/// A saturated server's log misleads. If it leaves out the queue, it shows requests as they were
/// let in and not as they came; if it includes the queue, that wait would be replayed as work.
namespace poolscope::sim::input {

struct Saturation {
    std::string sign;  ///< What shows it, or empty.
    LogConcurrency concurrency;
};

/// `rows` are in order, with durations, and their times are multiples of `grain`. They are all
/// the requests of some stretch, and `course` is some or all of them from the start to the end.
Saturation findSaturation(std::span<const LogRow> rows, std::span<const LogRow> course, Nanos grain,
                          Queueing queueing);

/// Of the durations, or of an even sample of very many.
Nanos durationAtRank(std::span<const LogRow> rows, double rank);

}  // namespace poolscope::sim::input
