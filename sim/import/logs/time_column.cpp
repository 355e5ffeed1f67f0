#include "sim/import/logs/time_column.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <utility>

#include "sim/scenario/text/duration.hpp"
#include "sim/scenario/text/scan.hpp"
#include "sim/scenario/text/spelling.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

/// The unit that ends a name: "wait_s", "latencyMicros", "Duration (seconds)".
std::optional<Nanos> unitInName(std::string_view name) {
    while (!name.empty() && !isLetter(name.back())) name.remove_suffix(1);
    if (name.ends_with("\u00B5s") || name.ends_with("\u03BCs")) return kMicrosecond;
    const auto isUpper = [](char c) { return c != lower(c); };
    std::size_t start = name.size();
    while (start > 0 && isLetter(name[start - 1])) {
        --start;
        if (start > 0 && isUpper(name[start]) && !isUpper(name[start - 1])) break;
    }
    const auto unit = timeUnitNamed(name.substr(start));
    return unit && (*unit <= kSecond || name.size() - start > 1) ? unit : std::nullopt;
}

/// The unit in which a number would be a date from 2001 to 2096.
std::optional<Nanos> epochUnitOf(const Decimal& number) {
    for (const Nanos unit : {kSecond, kMillisecond, kMicrosecond, Nanos{1}}) {
        const Nanos seconds = number.times(unit).value_or(0) / kSecond;
        if (seconds >= 1'000'000'000 && seconds < 4'000'000'000) return unit;
    }
    return std::nullopt;
}

/// A spreadsheet shows and saves an epoch time as "1.7E+12".
bool isRoundedEpoch(std::string_view text, const Decimal& number) {
    return number.exponent > 0 && number.digits < 1'000'000 &&
           text.find("E+") != std::string_view::npos && epochUnitOf(number);
}

/// A spreadsheet holds a date as the days since 1900. These are within a year, from 2000 to 2099.
bool areSpreadsheetDays(std::int64_t first, std::int64_t last) {
    return first >= 36'526 && last <= 73'050 && last - first <= 366;
}

/// A cell may carry its own unit: "120ms", "0:00:01.5".
std::optional<Nanos> timeWithUnit(std::string_view text) {
    if (const auto clock = parseClockTime(text)) return clock;
    const ParsedTime time = parseTime(text);
    return time.ok() ? std::optional(time.value) : std::nullopt;
}

}  // namespace

TimeColumn::TimeColumn(Role role, Column column, const LogFormat& format, LogFaults& faults)
    : role_(role),
      column_(std::move(column)),
      unit_(column_.unit),
      decimalMark_(format.decimalMark),
      dateOrder_(format.dateOrder),
      faults_(&faults) {}

void TimeColumn::survey(const Cell& cell) {
    if (cell.text.find_first_of(".,/- ") == std::string_view::npos) return;
    if (const auto number = parseCellNumber(cell.text)) return marks_.add(*number);
    if (dateOrder_) return;
    if (const auto date = parseDate(cell.text)) dateOrder_ = date->provenOrder();
}

void TimeColumn::settle(const TimeColumn& other, bool hasSemicolons) {
    const MarkEvidence& evidence = marks_.empty() ? other.marks_ : marks_;
    pointIsDecimal_ = evidence.isDecimal('.');
    commaIsDecimal_ = evidence.isDecimal(',');
    // Only where the comma is the decimal mark do people write 1.234 for 1234, and there they
    // separate cells with semicolons.
    if (!pointIsDecimal_ && evidence.empty() && !hasSemicolons) pointIsDecimal_ = true;
    surveyed_ = true;
    wantsSurvey_ = false;
}

std::optional<Nanos> TimeColumn::read(const Cell& cell) {
    auto time = readUsualForm(cell.text);
    if (!time) time = readAnyForm(cell);
    if (!time || role_ == Role::Arrival) return time;
    if (*time < 0) return fail(cell, "a duration cannot be negative, found " + inQuotes(cell.text));
    if (*time > limits::kTime) return fail(cell, timeFaultText(TimeFault::TooLarge, cell.text));
    return time;
}

/// A short cut for nearly all cells of a large log: the last date again, or a plain number.
std::optional<Nanos> TimeColumn::readUsualForm(std::string_view text) const {
    if (text.empty() || !form_) return std::nullopt;
    if (form_ != Form::Number) return text == lastDate_ ? std::optional(lastTime_) : std::nullopt;
    if (!unit_ || text.size() > std::numeric_limits<Nanos>::digits10) return std::nullopt;
    Nanos whole = 0;
    for (const char digit : takeWhile(text, isDigit)) whole = whole * 10 + (digit - '0');
    Nanos fraction = 0;
    if (text.size() > 1 && (decimalMark_ ? decimalMark_ == '.' : pointIsDecimal_ == true) &&
        take(text, ".")) {
        Nanos worth = *unit_;
        for (const char digit : takeWhile(text, isDigit)) {
            if (worth % 10 != 0) return std::nullopt;
            fraction += (digit - '0') * (worth /= 10);
        }
    }
    if (!text.empty() || __builtin_mul_overflow(whole, *unit_, &whole) ||
        __builtin_add_overflow(whole, fraction, &whole))
        return std::nullopt;
    return whole;
}

std::optional<Nanos> TimeColumn::readAnyForm(const Cell& cell) {
    if (cell.text.data() == nullptr)
        return fail(cell, R"(this line has no such field; choose the lines with "where")");
    if (cell.text.empty()) return fail(cell, "the cell is empty; fill it in or remove the row");
    if (const auto number = parseCellNumber(cell.text)) return readNumber(cell, *number);
    if (role_ == Role::Duration) {
        if (const auto time = timeWithUnit(cell.text)) return time;
        return fail(cell, "expected a number, found " + inQuotes(cell.text));
    }
    if (const auto date = parseDate(cell.text)) return readDate(cell, *date);
    if (parseClockTime(cell.text))
        return failOnce(cell, inQuotes(cell.text) +
                                  " has no date, so midnight would upset the order; "
                                  "use dates such as 2024-03-04T10:00:00, or numbers");
    if (const auto time = timeWithUnit(cell.text))
        return keepsForm(cell, Form::Number) ? time : std::nullopt;
    return fail(cell, "expected a number or a date such as 2024-03-04T10:00:00Z, found " +
                          inQuotes(cell.text));
}

std::optional<Nanos> TimeColumn::readNumber(const Cell& cell, const CellNumber& number) {
    if (!keepsForm(cell, Form::Number)) return std::nullopt;
    const auto value = resolveMark(cell, number);
    const auto unit = value ? unitFor(cell, *value) : std::nullopt;
    if (!unit) return std::nullopt;
    if (role_ == Role::Arrival && isRoundedEpoch(cell.text, *value))
        return failOnce(
            cell, "a spreadsheet has rounded " + inQuotes(cell.text) + "; use the original log");
    if (const auto time = value->times(*unit)) return time;
    return fail(cell, fmt::format("{} is too large a time in units of {}; check the unit",
                                  inQuotes(cell.text), exactTimeText(*unit)));
}

std::optional<Decimal> TimeColumn::resolveMark(const Cell& cell, const CellNumber& number) {
    if (decimalMark_ && ((number.decimalMark != 0 && number.decimalMark != *decimalMark_) ||
                         number.groupMark == *decimalMark_))
        return fail(cell, fmt::format(R"({} does not have the source's "decimalMark")",
                                      inQuotes(cell.text)));
    if (number.doubtfulMark == 0) return number.value;
    auto isDecimal = number.doubtfulMark == '.' ? pointIsDecimal_ : commaIsDecimal_;
    if (decimalMark_) isDecimal = number.doubtfulMark == *decimalMark_;
    if (isDecimal) return number.value.timesTenTo(*isDecimal ? 0 : 3);
    if (!surveyed_) return askForSurvey();
    return failOnce(
        cell,
        fmt::format(
            R"({} could hold a thousands separator or a decimal mark; add "decimalMark": "." or "," to the source)",
            inQuotes(cell.text)));
}

std::optional<Nanos> TimeColumn::unitFor(const Cell& cell, const Decimal& number) {
    if (unit_ || unitChecked_) return unit_;
    unitChecked_ = true;
    auto likely = role_ == Role::Arrival ? epochUnitOf(number) : std::nullopt;
    if (!likely) likely = unitInName(column_.name);
    guessedUnit_ = !likely && column_.unitRule != UnitRule::Milliseconds;
    if (!likely || likely == kMillisecond) return unit_ = kMillisecond;
    if (column_.unitRule == UnitRule::AsItLooks) return unit_ = likely;
    return failOnce(cell, wrongUnitText(*likely));
}

std::string TimeColumn::wrongUnitText(Nanos likely) const {
    return fmt::format(
        R"(with no unit this would be milliseconds, which looks wrong; say which, as in {{"column": {}, "unit": "{}"}})",
        inQuotes(column_.name), exactTimeText(likely));
}

void TimeColumn::checkSpan(Nanos earliest, Nanos latest) {
    if (unitChecked_ && latest > earliest &&
        areSpreadsheetDays(earliest / kMillisecond, latest / kMillisecond))
        faults_->failFile(
            fmt::format("column {}: {}", inQuotes(column_.name), wrongUnitText(kDay)));
}

std::optional<Nanos> TimeColumn::readDate(const Cell& cell, const Date& date) {
    if (!keepsForm(cell, date.zoneOffset ? Form::ZonedDate : Form::LocalDate)) return std::nullopt;
    if (date.orderUnknown && !dateOrder_ && !surveyed_) return askForSurvey();
    if (date.orderUnknown && !dateOrder_)
        return failOnce(
            cell,
            inQuotes(cell.text) +
                R"( could be day-first or month-first; add "dateOrder": "dayFirst" or "monthFirst" to the source)");
    const auto time = date.sinceEpoch(dateOrder_.value_or(DateOrder::DayFirst));
    if (!time)
        return fail(cell, inQuotes(cell.text) + " is not a date of the calendar from 1700 to 2200");
    lastDate_ = cell.text;
    lastTime_ = *time;
    return time;
}

bool TimeColumn::keepsForm(const Cell& cell, Form form) {
    constexpr std::array kNames{"a number", "a date with no zone", "a date with a zone"};
    if (form_.value_or(form) == form) {
        form_ = form;
        return true;
    }
    fail(cell, fmt::format("{} is {}, and the first row has {}; write all rows alike",
                           inQuotes(cell.text), kNames[static_cast<std::size_t>(form)],
                           kNames[static_cast<std::size_t>(*form_)]));
    return false;
}

std::nullopt_t TimeColumn::askForSurvey() {
    wantsSurvey_ = true;
    return std::nullopt;
}

std::nullopt_t TimeColumn::fail(const Cell& cell, const std::string& message) {
    faults_->addToRow(cell.offset, fmt::format("column {}: {}", inQuotes(column_.name), message));
    return std::nullopt;
}

std::nullopt_t TimeColumn::failOnce(const Cell& cell, const std::string& message) {
    if (!std::exchange(failedOnce_, true))
        faults_->add(cell.offset, fmt::format("column {}: {}", inQuotes(column_.name), message));
    return std::nullopt;
}

}  // namespace poolscope::sim::input
