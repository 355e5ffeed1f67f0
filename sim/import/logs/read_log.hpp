#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/support/read_file.hpp"

namespace poolscope::sim::input {

struct LogRoute {
    std::string pattern;       ///< "GET /orders/{id}", or "*" for the rest.
    std::vector<LogRow> rows;  ///< Maybe none. Their offsets count from the whole log's earliest.
};

struct Log {
    std::vector<LogRow> rows;      ///< By offset, and then in the file's order. At least one, or
    std::vector<LogRoute> routes;  ///< else they are all in these.
    std::size_t count = 0;
    Nanos lastOffset = 0;
    LogFormat format;   ///< As it was asked for, with the columns that were read.
    LogFormat advised;  ///< With what the notes ask a scenario to say, where the log shows it.
    bool hasDurations = false;
    LogStamp stamp = LogStamp::Start;  ///< As the format or the scenario has it.
    Nanos spread = 0;                  ///< Each row arrives up to this long after its offset.
    std::string summary;
    std::vector<std::string> notes;
    std::vector<std::string> assumes;  ///< Those of the notes that bear on a verdict, in short.
    LogConcurrency concurrency;
};

/// A warning if the log does not fit a server with so many threads, or else nothing.
std::string misfitText(const LogConcurrency& concurrency, int threads);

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
