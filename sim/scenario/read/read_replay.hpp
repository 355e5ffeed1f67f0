#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/scenario/log/log_cache.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim::input {

/// Reads the sources that replay a log. Those with a "route" share their file's rows and clock, and
/// read it as the first of them does, at its speed, unless they say otherwise.
class ReplayReader {
public:
    ReplayReader(const Field& sources, LogCache& logs);

    /// The log that a source's keys describe, with its rows unless there is a fault.
    LogReplay read(Object& keys);

private:
    struct SharedLog {
        std::vector<std::string> routes;
        std::vector<std::string> taken;
        LogFormat format;
        double speed = 1;
    };

    /// Returns whether this is the first source of its log.
    bool share(Object& keys, LogReplay& replay);

    LogCache* logs_;
    std::map<std::string, SharedLog> shared_;  ///< By path.
};

}  // namespace poolscope::sim::input
