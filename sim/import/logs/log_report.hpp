#pragma once

#include <cstdint>
#include <string>

#include "sim/import/logs/read_log.hpp"
#include "sim/import/logs/time_column.hpp"

namespace poolscope::sim::input {

/// What one reading of a log met.
struct LogTally {
    std::int64_t unwanted = 0;   ///< By a condition.
    std::int64_t summaries = 0;  ///< Dropped, since they sum up other rows.
    std::int64_t wholes = 0;     ///< Dropped, since their parts follow them.
    std::int64_t unserved = 0;
    std::int64_t unrouted = 0;  ///< No source has their route.
    std::int64_t bad = 0;
    bool stampsWereStarts = false;  ///< As their order shows, against the format's habit.
    Nanos grain = 0;                ///< Every time is a multiple of it.
    std::int64_t repeats = 0;       ///< Rows with the time of the row before.
};

struct LogFacts {
    const std::string& name;
    const Conventions& conventions;
    const TimeColumn& at;
    const TimeColumn* duration;
    const LogTally& tally;
    const std::string& firstSkipped;
};

/// Says what was read and what may be wrong with it, so that a misreading shows.
void reportOn(Log& log, const LogFacts& facts);

}  // namespace poolscope::sim::input
