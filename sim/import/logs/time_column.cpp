#include "sim/import/logs/time_column.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>
#include <utility>

#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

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

/// What the digits after a point are worth, if they are digits and that is exact.
std::optional<Nanos> fractionOf(std::string_view digits, Nanos unit) {
    Nanos fraction = 0;
    for (const char digit : digits) {
        if (!isDigit(digit) || unit % 10 != 0) return std::nullopt;
        fraction += (digit - '0') * (unit /= 10);
    }
    return digits.empty() ? std::nullopt : std::optional(fraction);
}

/// A cell may carry its own unit: "120ms", "0:00:01.5".
std::optional<Nanos> timeWithUnit(std::string_view text) {
    if (const auto clock = parseClockTime(text)) return clock;
    const ParsedTime time = parseTime(text);
    return time.ok() ? std::optional(time.value) : std::nullopt;
}

}  // namespace

TimeColumn::TimeColumn(Role role, Column column, const LogFormat& format, bool hasSemicolons,
                       LogFaults& faults)
    : role_(role),
      column_(std::move(column)),
      unit_(column_.unit),
      decimalMark_(format.decimalMark),
      dateOrder_(format.dateOrder),
      hasSemicolons_(hasSemicolons),
      faults_(&faults) {
    if (!hasSemicolons) pointIsDecimal_ = true;
}

void TimeColumn::survey(const Cell& cell) {
    if (cell.text.find_first_of(".,/- ") == std::string_view::npos) return;
    if (const auto number = parseCellNumber(cell.text)) return marks_.add(*number);
    if (dateOrder_) return;
    if (const auto date = parseDate(cell.text)) dateOrder_ = date->provenOrder();
}

void TimeColumn::settle(const TimeColumn& other) {
    const MarkEvidence& evidence = marks_.empty() ? other.marks_ : marks_;
    pointIsDecimal_ = evidence.isDecimal('.');
    commaIsDecimal_ = evidence.isDecimal(',');
    // Only where the comma is the decimal mark do people write 1.234 for 1234, and there they
    // separate cells with semicolons.
    if (evidence.empty() && !hasSemicolons_) pointIsDecimal_ = true;
    surveyed_ = true;
    wantsSurvey_ = false;
}

std::optional<Nanos> TimeColumn::read(const Cell& cell) {
    auto time = form_ == Form::Number ? readPlainNumber(cell.text) : readNearDate(cell.text);
    if (!time) time = readAnyForm(cell);
    if (!time || role_ == Role::Arrival) return time;
    if (*time < 0) return fail(cell, "a duration cannot be negative, found " + inQuotes(cell.text));
    if (*time > limits::kTime) return fail(cell, timeFaultText(TimeFault::TooLarge, cell.text));
    return time;
}

/// A short cut for nearly all numbers of a large log.
std::optional<Nanos> TimeColumn::readPlainNumber(std::string_view text) const {
    if (!unit_ || text.empty() || text.size() > std::numeric_limits<Nanos>::digits10)
        return std::nullopt;
    Nanos time = 0;
    std::size_t point = 0;
    for (const char c : text) {
        const unsigned digit = static_cast<unsigned char>(c) - unsigned{'0'};
        if (digit > 9) break;
        time = time * 10 + digit;
        ++point;
    }
    if (__builtin_mul_overflow(time, *unit_, &time)) return std::nullopt;
    if (point == text.size()) return time;
    const bool isDecimal = decimalMark_ ? decimalMark_ == '.' : pointIsDecimal_ == true;
    const auto fraction =
        isDecimal && text[point] == '.' ? fractionOf(text.substr(point + 1), *unit_) : std::nullopt;
    if (!fraction || __builtin_add_overflow(time, *fraction, &time)) return std::nullopt;
    return time;
}

/// And for nearly all its dates, which are in the same second as the one before.
std::optional<Nanos> TimeColumn::readNearDate(std::string_view text) const {
    const std::string_view last = last_.text;
    if (text.empty() || text.size() != last.size() ||
        !text.starts_with(last.substr(0, last_.fractionStart)) ||
        !text.ends_with(last.substr(last_.fractionStart + last_.fractionSize)))
        return std::nullopt;
    if (last_.fractionSize == 0) return last_.second;
    const auto fraction = fractionOf(text.substr(last_.fractionStart, last_.fractionSize), kSecond);
    return fraction ? std::optional(last_.second + *fraction) : std::nullopt;
}

void TimeColumn::rememberDate(std::string_view text, const Date& date, Nanos time) {
    last_.text = text;
    last_.fractionStart = date.fraction.empty() ? text.size() : date.fraction.data() - text.data();
    last_.fractionSize = date.fraction.size();
    last_.second = time - date.timeOfDay % kSecond;
    // The end of a day is "24:00:00.0", and no later.
    if (date.timeOfDay == kDay) last_.text.clear();
}

std::optional<Nanos> TimeColumn::readAnyForm(const Cell& cell) {
    if (cell.text.data() == nullptr)
        return fail(cell, R"(this line has no such field; choose the lines with "where")");
    if (cell.text.empty()) return fail(cell, "the cell is empty; fill it in or remove the row");
    if (form_.value_or(Form::Number) != Form::Number)
        if (const auto date = parseDate(cell.text)) return readDate(cell, *date);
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
    if (!decimalMark_ && !surveyed_ && (number.groupMark != 0 || number.decimalMark == ','))
        return askForSurvey();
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
    if (date.orderUnknown && !dateOrder_) {
        if (!surveyed_) return askForSurvey();
        return failOnce(
            cell,
            inQuotes(cell.text) +
                R"( could be day-first or month-first; add "dateOrder": "dayFirst" or "monthFirst" to the source)");
    }
    const auto time = date.sinceEpoch(dateOrder_.value_or(DateOrder::DayFirst));
    if (!time)
        return fail(cell, inQuotes(cell.text) + " is not a date of the calendar from 1700 to 2200");
    rememberDate(cell.text, date, *time);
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
