#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/support/read_file.hpp"

namespace poolscope::sim::input {

struct Log {
    std::vector<LogRow> rows;  ///< At least one, by offset and then in the file's order.
    LogFormat format;          ///< As it was asked for, with the columns that were read.
    LogFormat advised;  ///< With what the notes ask a scenario to say, where the log shows it.
    bool hasDurations = false;
    Nanos spread = 0;  ///< Each row arrives up to this long after its offset.
    std::string summary;
    std::vector<std::string> notes;
    double busyThreads = 0;  ///< Of the server, when it was busy; 0 if unknown or noted already.
};

inline constexpr std::string_view kSaturatedLogAdvice =
    "Such a log hides the real load, or counts waiting as work, so a replay misleads; use one from "
    "a quieter time, with a higher \"speed\"";

/// Starts a reading from the first byte. It is called again if only later rows show how an
/// earlier one is meant.
using OpenLog = std::function<ByteReader()>;

/// Throws an InputError that names each bad row.
Log readLog(const std::string& path, const OpenLog& open, const LogFormat& format);

/// For a file on disk, or a pipe. Throws an InputError if it cannot be read.
OpenLog logAt(const std::string& path);
OpenLog logOf(std::string bytes);

/// The values of a source's "format".
std::vector<std::string_view> logKindNames();

}  // namespace poolscope::sim::input
