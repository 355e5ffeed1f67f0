#pragma once

#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/import/logs/log_format.hpp"

namespace poolscope::sim {

struct LogReplay {
    std::string file;                                 ///< The path that was read.
    std::shared_ptr<const std::vector<LogRow>> rows;  ///< By offset; equals in file order.
    bool hasDurations = false;                        ///< If so, they replace the call's.
    LogFormat format;                                 ///< How it was read.
    double speed = 1;
    Nanos spread = 0;  ///< Each row arrives up to this long after its offset, as the seed has it.
    bool takesNoTime = false;  ///< The source's own duration is 0, which must be written out.
    std::string summary;  ///< What was read, in one printable line. Of routes, the first has it.
    std::vector<std::string> notes;
    LogConcurrency concurrency;
    std::string route;  ///< If it has one, `rows` are only that part of the log, and may be none.

    [[nodiscard]] Nanos atSpeed(Nanos offset) const {
        return speed == 1 ? offset : std::llround(static_cast<double>(offset) / speed);
    }
    [[nodiscard]] Nanos offsetOf(const LogRow& row) const { return atSpeed(row.offset); }
    [[nodiscard]] bool outlasts(Nanos time) const {
        return rows && !rows->empty() &&
               static_cast<double>(rows->back().offset + spread) / speed >
                   static_cast<double>(time);
    }
};

}  // namespace poolscope::sim
