#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/import/logs/text_stream.hpp"

/// What every format of log gives: named columns, and rows of text.
namespace poolscope::sim::input {

/// It lasts until the next is read. A cell that its line lacks has a null text.
struct Record {
    enum class Kind : std::uint8_t {
        Request,
        Summary,    ///< It counts only in a log that has no other rows.
        FirstPart,  ///< Of the row before, which then is no request of its own.
        Unserved,   ///< A proxy answered it, or gave up on it.
    };

    std::vector<Cell> cells;
    std::string fault;  ///< If there is one, the cells mean nothing.
    std::size_t faultOffset = 0;
    Kind kind = Kind::Request;

    /// The cells that it then has are to be overwritten.
    void reset(std::size_t width = 0) {
        if (cells.size() != width) cells.resize(width);
        fault.clear();
        kind = Kind::Request;
    }

    void fail(std::size_t offset, std::string message) {
        fault = std::move(message);
        faultOffset = offset;
    }
};

/// What a number is if nothing gives its unit, and if its size or its column's name suggests one.
enum class UnitRule : std::uint8_t {
    AsItLooks,     ///< That unit, or else milliseconds with a warning.
    Asks,          ///< An error unless that is milliseconds, or else milliseconds with a warning.
    Milliseconds,  ///< The same, with no warning.
};

struct Column {
    std::size_t index = 0;
    std::string name;
    std::optional<Nanos> unit;
    UnitRule unitRule = UnitRule::AsItLooks;
    std::string_view doubt;  ///< Why the unit may be another. It follows the column's name.
    LogStamp stamp = LogStamp::Start;
    bool stampInDoubt = false;  ///< The order of the rows may show that it is the start.
    Nanos coarsest = kForever;  ///< Its times are at least as fine as this.
    std::optional<DateOrder> dateOrder;
};

/// Where a request's time in the server's queue is.
enum class Queueing : std::uint8_t { Unknown, InDuration, NotInDuration };

/// What holds for a format, where the scenario does not say.
struct Conventions {
    std::string title;  ///< "JMeter's CSV".
    std::string at;
    std::string duration;  ///< Empty if it has none.
    std::string method;    ///< Likewise.
    std::string target;    ///< Likewise. A path, a URL or a label, which gives a row's route.
    std::string_view cureForNoDuration;
    bool spread = false;
    bool likelyEndStamps = false;  ///< The server's own, though the format as such has the start.
    std::optional<char> decimalMark = '.';
    bool hasSemicolons = false;
    bool escapesTimes = false;  ///< As some writers of JSON do the slashes of a date.
    char escape = '"';  ///< Text without it has no escapes. 0 if a target's are left as they are.
    bool isProxys = false;  ///< It may have the requests of several instances.
    bool hasHttp2 = false;  ///< Tomcat then counts the wait for a thread.
    Queueing queueing = Queueing::Unknown;
    std::vector<LogCondition> where;
};

class Table {
public:
    Table() = default;
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    virtual ~Table() = default;

    /// Asked before the first row. Throws an InputError if there is no such column.
    virtual Column column(const std::string& name) = 0;

    /// Returns false at the end.
    virtual bool next(Record& record) = 0;

    /// A cell's text without the format's escapes. Asked only if it has a quote or a backslash.
    [[nodiscard]] virtual std::string unescaped(std::string_view text) const {
        return std::string(text);
    }

    [[nodiscard]] const Conventions& conventions() const { return conventions_; }

protected:
    Conventions conventions_;
};

/// Each format has one such function, and a line in formats.cpp. It gives null if the file does
/// not look like its own, unless the scenario names the format.
using OpenTable = std::unique_ptr<Table>(TextStream& stream, const LogFormat& format);
OpenTable openAccessLog, openJsonLines, openK6, openJMeter, openCsv;

/// Throws InputError.
OpenTable openTable;

inline constexpr std::string_view kTomcatUnitDoubt =
    "is read as microseconds, as Tomcat 10 and later write it; Tomcat 9 writes milliseconds";

}  // namespace poolscope::sim::input
