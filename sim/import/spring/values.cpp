#include "sim/import/spring/values.hpp"

#include <charconv>

#include "sim/text/decimal.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

std::optional<std::int64_t> digitsInBase(std::string_view digits, int base) {
    std::int64_t number = 0;
    const char* end = digits.data() + digits.size();
    const auto [stop, error] = std::from_chars(digits.data(), end, number, base);
    if (error != std::errc() || stop != end || digits.starts_with('-')) return std::nullopt;
    return number;
}

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> words) {
    for (const std::string_view word : words)
        if (text.size() == word.size() && take(text, word)) return true;
    return false;
}

std::optional<std::int64_t> inBaseSixty(std::string_view text) {
    constexpr std::int64_t kMost = std::int64_t{1} << 40;
    std::int64_t number = 0;
    do {
        const auto part = digitsInBase(takeWhile(text, isDigit), 10);
        if (!part || number > kMost || *part > (number == 0 ? kMost : 59)) return std::nullopt;
        number = number * 60 + *part;
    } while (take(text, ":"));
    return text.empty() ? std::optional(number) : std::nullopt;
}

std::optional<std::int64_t> unsignedYamlNumber(std::string_view text) {
    if (text.starts_with("0x")) return digitsInBase(text.substr(2), 16);
    if (text.starts_with("0b")) return digitsInBase(text.substr(2), 2);
    if (text.find_first_of(".eE") != std::string_view::npos) {
        const auto number = parseDecimal(text);
        return number && number->isWhole() ? number->times(1) : std::nullopt;
    }
    if (text.starts_with('0')) return digitsInBase(text, 8);
    return inBaseSixty(text);
}

}  // namespace

std::optional<std::int64_t> parseSpringInteger(std::string_view text) {
    std::string packed(trimmed(text));
    std::erase_if(packed, [](char c) { return c == ' ' || c == '\t'; });
    text = packed;
    const bool plus = take(text, "+");
    const bool minus = !plus && take(text, "-");
    const bool hexadecimal = !plus && (take(text, "0x") || take(text, "#"));
    const auto number = digitsInBase(text, hexadecimal ? 16 : 10);
    return number && minus ? std::optional(-*number) : number;
}

std::optional<bool> parseSpringFlag(std::string_view text) {
    if (isOneOf(trimmed(text), {"true", "on", "yes", "1"})) return true;
    if (isOneOf(trimmed(text), {"false", "off", "no", "0"})) return false;
    return std::nullopt;
}

std::optional<Nanos> parseSpringDuration(std::string_view text) {
    text = trimmed(text);
    const bool minus = !take(text, "+") && take(text, "-");
    std::string_view unit = text;
    const bool simple = !takeWhile(unit, isDigit).empty() &&
                        isOneOf(unit, {"", "ns", "us", "ms", "s", "m", "h", "d"});
    const bool iso =
        !text.empty() && lower(text[0]) == 'p' && text.find(' ') == std::string_view::npos;
    const ParsedTime time = parseTime(text);
    if (!(simple || iso) || !time.ok()) return std::nullopt;
    return minus ? -time.value : time.value;
}

std::string withYamlNumberInDecimal(const std::string& text) {
    std::string_view rest = text;
    const bool minus = !take(rest, "+") && take(rest, "-");
    if (!startsWithDigit(rest)) return text;
    std::string digits(rest);
    std::erase(digits, '_');
    const auto number = unsignedYamlNumber(digits);
    return number ? std::to_string(minus ? -*number : *number) : text;
}

}  // namespace poolscope::sim::input
