#include "sim/text/duration.hpp"

#include <fmt/format.h>

#include <array>

#include "sim/support/limits.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

struct TimeUnit {
    std::string_view name;
    Nanos length;
};

constexpr auto kUnits = std::to_array<TimeUnit>({
    {"ms", kMillisecond},
    {"s", kSecond},
    {"ns", 1},
    {"us", kMicrosecond},
    {"\u00B5s", kMicrosecond},
    {"\u03BCs", kMicrosecond},
    {"m", kMinute},
    {"h", kHour},
    {"d", kDay},
});

/// These may take a plural s.
constexpr auto kUnitWords = std::to_array<TimeUnit>({
    {"nano", 1},
    {"nsec", 1},
    {"nanosecond", 1},
    {"micro", kMicrosecond},
    {"usec", kMicrosecond},
    {"microsecond", kMicrosecond},
    {"milli", kMillisecond},
    {"msec", kMillisecond},
    {"millisecond", kMillisecond},
    {"sec", kSecond},
    {"second", kSecond},
    {"min", kMinute},
    {"minute", kMinute},
    {"hr", kHour},
    {"hour", kHour},
    {"day", kDay},
});

constexpr ParsedTime failure(TimeFault fault) { return {0, fault}; }

ParsedTime lengthOf(const Decimal& number, Nanos unit) {
    const auto length = number.times(unit);
    if (!length || *length > limits::kTime) return failure(TimeFault::TooLarge);
    return {*length};
}

std::string_view takeUnitName(std::string_view& text) {
    skipSpaces(text);
    std::size_t size = text.starts_with("\u00B5") || text.starts_with("\u03BC") ? 2 : 0;
    while (size < text.size() && isLetter(text[size])) ++size;
    const std::string_view name = text.substr(0, size);
    text.remove_prefix(size);
    skipSpaces(text);
    return name;
}

/// The sum of "1h 30m": each unit is shorter than the one before, and all than `above`.
ParsedTime sumOfParts(std::string_view text, Nanos above) {
    Nanos sum = 0;
    do {
        if (text.starts_with('-') || text.starts_with('+')) return failure(TimeFault::NotATime);
        const auto number = takeDecimal(text);
        if (!number) return failure(TimeFault::NotATime);
        if (text.starts_with(',') && startsWithDigit(text.substr(1)))
            return failure(TimeFault::Comma);
        const std::string_view name = takeUnitName(text);
        const auto unit = timeUnitNamed(name);
        if (!unit) return failure(name.empty() ? TimeFault::NotATime : TimeFault::UnknownUnit);
        if (*unit >= above) return failure(TimeFault::NotATime);
        const ParsedTime part = lengthOf(*number, *unit);
        if (!part.ok()) return part;
        sum += part.value;
        if (sum > limits::kTime) return failure(TimeFault::TooLarge);
        above = *unit;
    } while (!text.empty());
    return {sum};
}

/// What follows the P of an ISO 8601 duration. Before its T, an M would be months.
ParsedTime isoDuration(std::string_view text) {
    const std::string_view days = takeWhile(text, [](char c) { return lower(c) != 't'; });
    if (!days.empty() && lower(days.back()) != 'd') return failure(TimeFault::NotATime);
    take(text, "T");
    return sumOfParts(std::string(days).append(text), days.empty() ? kDay : kForever);
}

ParsedTime unsignedTime(std::string_view text) {
    if (take(text, "P")) return isoDuration(text);
    const bool bare = startsWithDigit(text) || text.starts_with('.');
    const auto number = bare ? parseDecimal(text) : std::nullopt;
    return number ? lengthOf(*number, kMillisecond) : sumOfParts(text, kForever);
}

}  // namespace

std::optional<Nanos> timeUnitNamed(std::string_view name) {
    for (const TimeUnit& unit : kUnits) {
        std::string_view rest = name;
        if (take(rest, unit.name) && rest.empty()) return unit.length;
    }
    for (const TimeUnit& unit : kUnitWords) {
        std::string_view rest = name;
        if (take(rest, unit.name) && (rest.empty() || rest == "s" || rest == "S"))
            return unit.length;
    }
    return std::nullopt;
}

ParsedTime parseTime(std::string_view text) {
    text = trimmed(text);
    const bool negative = !take(text, "+") && take(text, "-");
    ParsedTime time = unsignedTime(text);
    if (negative) time.value = -time.value;
    return time;
}

std::string timeFaultText(TimeFault fault, std::string_view text) {
    const std::string found = inQuotes(text);
    if (fault == TimeFault::Comma) return commaFaultText(text);
    if (fault == TimeFault::TooLarge)
        return fmt::format("the time {} is too large: the limit is 100 years", found);
    if (fault == TimeFault::UnknownUnit)
        return fmt::format("unknown unit in the time {}: use ns, us, ms, s, m or h", found);
    return fmt::format(R"(expected a time such as "100ms" or "1.5s", found {})", found);
}

}  // namespace poolscope::sim::input
