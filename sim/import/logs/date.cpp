#include "sim/import/logs/date.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};

std::optional<int> takeNumber(std::string_view& text, std::size_t least, std::size_t most) {
    std::size_t size = 0;
    int number = 0;
    for (; size < most && startsWithDigit(text.substr(size)); ++size)
        number = number * 10 + (text[size] - '0');
    if (size < least) return std::nullopt;
    text.remove_prefix(size);
    return number;
}

bool takeAnyOf(std::string_view& text, std::string_view characters) {
    return !takeWhile(text, [&](char c) {
                return characters.find(c) != std::string_view::npos;
            }).empty();
}

std::optional<int> takeMonthName(std::string_view& text) {
    for (std::size_t i = 0; i < kMonths.size(); ++i)
        if (take(text, kMonths[i]) || take(text, kMonths[i].substr(0, 3)))
            return static_cast<int>(i) + 1;
    return std::nullopt;
}

struct Part {
    int value = 0;
    std::size_t digits = 0;  ///< 0 for a month's name.
};

std::optional<Part> takePart(std::string_view& text) {
    const std::size_t before = text.size();
    if (const auto number = takeNumber(text, 1, 4)) return Part{*number, before - text.size()};
    if (const auto month = takeMonthName(text)) return Part{*month, 0};
    return std::nullopt;
}

std::optional<Date> takeBasicDay(std::string_view& text) {
    const auto number = takeNumber(text, 8, 8);
    if (!number) return std::nullopt;
    return Date{*number / 10000, *number / 100 % 100, *number % 100};
}

std::optional<Date> takeDay(std::string_view& text) {
    if (text.size() > 8 && lower(text[8]) == 't' && isDigit(text[4])) return takeBasicDay(text);
    std::array<Part, 3> parts;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const auto part = i == 0 || takeAnyOf(text, "-/., ") ? takePart(text) : std::nullopt;
        if (!part) return std::nullopt;
        parts[i] = *part;
    }
    const auto [first, second, third] = parts;
    if (first.digits == 4 && third.digits > 0) return Date{first.value, second.value, third.value};
    if (third.digits != 4 || first.digits + second.digits == 0) return std::nullopt;
    if (first.digits == 0) return Date{third.value, first.value, second.value};
    return Date{third.value, second.value, first.value,
                second.digits > 0 && first.value != second.value};
}

Nanos takeFraction(std::string_view& text) {
    if (!startsWithDigit(text.substr(std::min<std::size_t>(1, text.size()))) ||
        !takeAnyOf(text, ".,"))
        return 0;
    Nanos fraction = 0;
    Nanos worth = kSecond;
    for (const char digit : takeWhile(text, isDigit)) fraction += (digit - '0') * (worth /= 10);
    return fraction;
}

/// What follows the hours. A 60th second is a leap second.
std::optional<Nanos> takeMinutesAndSeconds(std::string_view& text) {
    take(text, ":");
    const auto minutes = takeNumber(text, 2, 2);
    if (!minutes || *minutes > 59) return std::nullopt;
    if (!take(text, ":") && !startsWithDigit(text)) return *minutes * kMinute;
    const auto seconds = takeNumber(text, 2, 2);
    if (!seconds || *seconds > 60) return std::nullopt;
    return *minutes * kMinute + *seconds * kSecond + takeFraction(text);
}

std::optional<Nanos> takeTimeOfDay(std::string_view& text) {
    auto hours = takeNumber(text, 1, 2);
    const auto rest = hours ? takeMinutesAndSeconds(text) : std::nullopt;
    if (!rest) return std::nullopt;
    skipSpaces(text);
    const bool afternoon = take(text, "pm");
    if (afternoon || take(text, "am")) {
        if (*hours < 1 || *hours > 12) return std::nullopt;
        hours = *hours % 12 + (afternoon ? 12 : 0);
    }
    const Nanos time = *hours * kHour + *rest;
    return *hours < 24 || time == kDay ? std::optional(time) : std::nullopt;
}

std::optional<Nanos> takeZone(std::string_view& text) {
    skipSpaces(text);
    const bool isUtc = take(text, "Z") || take(text, "UTC") || take(text, "GMT");
    std::string_view rest = text;
    const bool west = take(rest, "-");
    const auto hours = west || take(rest, "+") ? takeNumber(rest, 1, 2) : std::nullopt;
    if (!hours) return isUtc ? std::optional<Nanos>(0) : std::nullopt;
    const auto minutes = take(rest, ":") || startsWithDigit(rest) ? takeNumber(rest, 2, 2) : 0;
    if (!minutes || *hours > 18 || *minutes > 59) return std::nullopt;
    // Java and Go add the zone's name: "+01:00[Europe/Paris]", "+0100 CET".
    if (rest.starts_with('[') && rest.ends_with(']')) rest = {};
    if (take(rest, " ")) takeWhile(rest, isLetter);
    text = rest;
    return (west ? -1 : 1) * (*hours * kHour + *minutes * kMinute);
}

}  // namespace

std::optional<DateOrder> Date::provenOrder() const {
    if (!orderUnknown || (day > 12) == (month > 12)) return std::nullopt;
    return day > 12 ? DateOrder::DayFirst : DateOrder::MonthFirst;
}

std::optional<Nanos> Date::sinceEpoch(DateOrder order) const {
    if (year < 1700 || year > 2200 || month > 31 || day > 31) return std::nullopt;
    const bool swapped = orderUnknown && order == DateOrder::MonthFirst;
    const auto date = std::chrono::year(year) / (swapped ? day : month) / (swapped ? month : day);
    if (!date.ok()) return std::nullopt;
    return std::chrono::sys_days(date).time_since_epoch().count() * kDay + timeOfDay -
           zoneOffset.value_or(0);
}

std::optional<Date> parseDate(std::string_view text) {
    if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
    auto date = takeDay(text);
    if (!date || text.empty()) return date;
    if (!takeAnyOf(text, "Tt ,:@_")) return std::nullopt;
    std::string_view clock = text;
    const auto time = takeTimeOfDay(text);
    if (!time) return std::nullopt;
    clock.remove_suffix(text.size());
    clock.remove_prefix(std::min(clock.find_first_of(".,"), clock.size()));
    takeAnyOf(clock, ".,");
    date->fraction = takeWhile(clock, isDigit);
    date->timeOfDay = *time;
    date->zoneOffset = takeZone(text);
    return text.empty() ? date : std::nullopt;
}

std::optional<Nanos> parseClockTime(std::string_view text) {
    if (std::count(text.begin(), text.end(), ':') != 2) return std::nullopt;
    const auto hours = takeNumber(text, 1, 4);
    const auto rest = hours ? takeMinutesAndSeconds(text) : std::nullopt;
    return rest && text.empty() ? std::optional(*hours * kHour + *rest) : std::nullopt;
}

}  // namespace poolscope::sim::input
