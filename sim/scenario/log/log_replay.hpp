#pragma once

#include <memory>
#include <string>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/scenario/log/log_format.hpp"

namespace poolscope::sim {

struct LogRow {
    Nanos offset = 0;    ///< After the earliest row, with `speed` applied.
    Nanos duration = 0;  ///< If the log gives durations.
};

struct LogReplay {
    std::string file;                                 ///< The path that was read.
    std::shared_ptr<const std::vector<LogRow>> rows;  ///< By offset; equals in file order.
    bool hasDurations = false;                        ///< If so, they replace the call's.
    LogFormat format;                                 ///< How it was read.
    double speed = 1;
    Nanos spread = 0;  ///< Each row arrives up to this long after its offset, as the seed has it.
    std::string summary;  ///< What was read, in one printable line.

    [[nodiscard]] Nanos offsetOf(const LogRow& row) const { return row.offset; }
};

}  // namespace poolscope::sim
