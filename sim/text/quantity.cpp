#include "sim/text/quantity.hpp"

#include <charconv>
#include <limits>
#include <utility>

#include "sim/text/decimal.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

std::optional<std::int64_t> parseDigits(std::string_view text) {
    if (!startsWithDigit(text)) return std::nullopt;
    std::int64_t number = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return stop == end && error == std::errc() ? std::optional(number) : std::nullopt;
}

bool hasDoubtfulPoint(std::string_view text) {
    text = trimmed(text);
    const std::string_view lead = takeWhile(text, isDigit);
    return !lead.empty() && lead.size() <= 3 && lead[0] != '0' && text == ".000";
}

std::optional<std::int64_t> parseWhole(std::string_view text) {
    if (hasDoubtfulPoint(text)) return std::nullopt;
    if (const auto number = parseDecimal(text))
        return number->isWhole() ? number->times(1) : std::nullopt;
    if (sameWord(text, "Integer.MAX_VALUE")) return std::numeric_limits<int>::max();
    if (sameWord(text, "Integer.MIN_VALUE")) return std::numeric_limits<int>::min();
    return std::nullopt;
}

std::optional<int> parseSize(std::string_view text) {
    if (sameWord(text, "unlimited") || sameWord(text, "unbounded"))
        return std::numeric_limits<int>::max();
    const auto number = parseWhole(text);
    return number && std::in_range<int>(*number) ? std::optional(static_cast<int>(*number))
                                                 : std::nullopt;
}

std::optional<double> parseRate(std::string_view text) {
    const auto number = parseDecimal(takeWhile(text, [](char c) { return c != '/'; }));
    const auto unit = take(text, "/") ? timeUnitNamed(trimmed(text)) : kSecond;
    if (!number || !unit) return std::nullopt;
    return number->toDouble() / (static_cast<double>(*unit) / kSecond);
}

std::optional<double> parseRatio(std::string_view text) {
    text = trimmed(text);
    const bool percent = text.ends_with('%');
    const auto number = parseDecimal(text.substr(0, text.size() - (percent ? 1 : 0)));
    return number ? std::optional(number->timesTenTo(percent ? -2 : 0).toDouble()) : std::nullopt;
}

std::optional<double> parseMultiple(std::string_view text) {
    text = trimmed(text);
    for (const std::string_view times : {"x", "X", "×"}) {
        if (!text.ends_with(times)) continue;
        const auto number = parseDecimal(text.substr(0, text.size() - times.size()));
        return number ? std::optional(number->toDouble()) : std::nullopt;
    }
    return parseRatio(text);
}

}  // namespace poolscope::sim::input
