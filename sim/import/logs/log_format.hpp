#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/runtime/time.hpp"

namespace poolscope::sim {

struct LogColumn {
    std::string name;           ///< Empty for the one that the format has.
    std::optional<Nanos> unit;  ///< What 1 stands for.

    bool operator==(const LogColumn&) const = default;
};

enum class DateOrder : std::uint8_t { DayFirst, MonthFirst };
inline constexpr std::array<std::string_view, 2> kDateOrderNames{"dayFirst", "monthFirst"};

/// Which end of a request its time marks.
enum class LogStamp : std::uint8_t { Start, End };
inline constexpr std::array<std::string_view, 2> kStampNames{"start", "end"};

/// A row is kept only if the column has one of the values.
struct LogCondition {
    std::string column;
    std::vector<std::string> values;

    bool operator==(const LogCondition&) const = default;
};

enum class LogDurations : std::uint8_t {
    Needed,
    IfAny,
    Unused,  ///< The source has its own. The log's serve only to find when a request began.
};

/// What a scenario says about its log. What it leaves out, the log itself must show.
struct LogFormat {
    LogColumn at;
    std::optional<LogColumn> duration;
    LogDurations durations = LogDurations::Needed;
    std::string kind;  ///< One of logKindNames(), or empty.
    std::string pattern;
    std::optional<char> decimalMark;
    std::optional<DateOrder> dateOrder;
    std::optional<LogStamp> stamp;
    std::optional<bool> spread;
    std::vector<LogCondition> where;
    bool skipBadRows = false;
    /// Each row goes to the first that matches. An empty list asks for the routes to be found.
    std::optional<std::vector<std::string>> routes;

    bool operator==(const LogFormat&) const = default;
};

struct LogRow {
    Nanos offset = 0;    ///< Of its start, after the earliest row's.
    Nanos duration = 0;  ///< If the log gives durations.
};

/// How many requests the server had in progress. 0 where the log does not show it.
struct LogConcurrency {
    double busy = 0;  ///< On average, when it was busy. Also 0 if it is noted as saturated.
    double most = 0;  ///< At some time, at least.
};

}  // namespace poolscope::sim
