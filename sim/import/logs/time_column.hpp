#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sim/import/logs/cell_number.hpp"
#include "sim/import/logs/date.hpp"
#include "sim/import/logs/log_faults.hpp"
#include "sim/import/logs/table.hpp"

namespace poolscope::sim::input {

/// Turns one column's cells into times. A cell such as "1,250" or "03/04/2024" has two readings.
/// A point is taken for a decimal one until some cell casts doubt on that. In doubt, the column
/// asks to survey all of its cells, which may settle it.
class TimeColumn {
public:
    enum class Role : std::uint8_t { Arrival, Duration };

    TimeColumn(Role role, Column column, const LogFormat& format, bool hasSemicolons,
               LogFaults& faults);

    /// Gives nothing for a bad cell. A fault of the whole column is recorded only once.
    std::optional<Nanos> read(const Cell& cell);

    [[nodiscard]] bool wantsSurvey() const { return wantsSurvey_; }
    void survey(const Cell& cell);

    /// Ends the survey. `other` is the log's other column, or this one.
    void settle(const TimeColumn& other);

    /// Judges the earliest and the latest of the arrival times that were read.
    void checkSpan(Nanos earliest, Nanos latest);

    [[nodiscard]] const Column& column() const { return column_; }
    [[nodiscard]] std::optional<Nanos> unit() const { return unit_; }

    /// Whether its numbers were taken for milliseconds with nothing to show that they are.
    [[nodiscard]] bool guessedUnit() const { return guessedUnit_; }

private:
    enum class Form : std::uint8_t { Number, LocalDate, ZonedDate };

    struct LastDate {
        std::string text;
        std::size_t fractionStart = 0;
        std::size_t fractionSize = 0;
        Nanos second = 0;
    };

    [[nodiscard]] std::optional<Nanos> readPlainNumber(std::string_view text) const;
    [[nodiscard]] std::optional<Nanos> readNearDate(std::string_view text) const;
    void rememberDate(std::string_view text, const Date& date, Nanos time);
    std::optional<Nanos> readAnyForm(const Cell& cell);
    std::optional<Nanos> readNumber(const Cell& cell, const CellNumber& number);
    std::optional<Decimal> resolveMark(const Cell& cell, const CellNumber& number);
    std::optional<Nanos> unitFor(const Cell& cell, const Decimal& number);
    std::optional<Nanos> readDate(const Cell& cell, const Date& date);
    bool keepsForm(const Cell& cell, Form form);
    [[nodiscard]] std::string wrongUnitText(Nanos likely) const;
    std::nullopt_t askForSurvey();
    std::nullopt_t fail(const Cell& cell, const std::string& message);
    std::nullopt_t failOnce(const Cell& cell, const std::string& message);

    Role role_;
    Column column_;
    std::optional<Nanos> unit_;
    std::optional<char> decimalMark_;
    std::optional<DateOrder> dateOrder_;
    bool hasSemicolons_;
    LogFaults* faults_;

    MarkEvidence marks_;
    std::optional<bool> pointIsDecimal_;
    std::optional<bool> commaIsDecimal_;
    std::optional<Form> form_;  ///< That of the first good cell.
    LastDate last_;
    bool wantsSurvey_ = false;
    bool surveyed_ = false;
    bool unitChecked_ = false;  ///< No unit is given, and a number needed one.
    bool guessedUnit_ = false;
    bool failedOnce_ = false;
};

}  // namespace poolscope::sim::input
