#include "sim/support/text.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstdlib>

#include "sim/support/unicode.hpp"

namespace poolscope::sim {
namespace {

struct TimeUnit {
    std::string_view name;
    Nanos length;
};

/// Puts commas into an integer, which may have a sign.
std::string grouped(std::string integer) {
    const std::size_t sign = integer.starts_with('-') ? 1 : 0;
    for (std::size_t end = integer.size(); end > sign + 3; end -= 3) integer.insert(end - 3, ",");
    return integer;
}

/// The decimals with their point and without trailing zeros: ".25", or nothing.
std::string fractionText(const std::string& decimals) {
    const std::size_t last = decimals.find_last_not_of('0');
    return last == std::string::npos ? "" : "." + decimals.substr(0, last + 1);
}

std::string spelledOut(const Character& character) {
    if (character.bytes.size() > 1)
        return fmt::format("\\u{:04x}", static_cast<unsigned>(character.code));
    return fmt::format("\\x{:02x}", static_cast<unsigned char>(character.bytes.front()));
}

}  // namespace

std::string countText(std::int64_t count) { return grouped(std::to_string(count)); }

std::string countText(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", countText(count), noun, count == 1 ? "" : "s");
}

std::string numberText(double number) {
    if (!std::isfinite(number)) return fmt::format("{}", number);
    if (number < 0) return "-" + numberText(-number);

    const std::string scientific = fmt::format("{:.3e}", std::abs(number));  // "1.440e+03"
    std::string digits = scientific.substr(0, 1) + scientific.substr(2, 3);
    const int exponent = std::stoi(scientific.substr(6));
    if (exponent < 0) return "0" + fractionText(std::string(-exponent - 1, '0') + digits);

    const std::size_t whole = static_cast<std::size_t>(exponent) + 1;
    if (digits.size() < whole) digits.resize(whole, '0');
    return grouped(digits.substr(0, whole)) + fractionText(digits.substr(whole));
}

std::string percentText(double ratio) {
    std::string text = numberText(ratio * 100) + "%";
    if (text == "100%" && ratio != 1) return ratio < 1 ? ">99.99%" : ">100%";
    return text;
}

std::string timeText(Nanos time) {
    if (time == 0) return "0 ms";
    constexpr std::array<TimeUnit, 5> kUnits{{{"ns", 1},
                                              {"µs", kMicrosecond},
                                              {"ms", kMillisecond},
                                              {"s", kSecond},
                                              {"min", 60 * kSecond}}};
    constexpr double kRoundsToAThousand = 999.95;
    const auto inUnitsOf = [time](Nanos length) {
        return static_cast<double>(time) / static_cast<double>(length);
    };
    for (const TimeUnit& unit : kUnits) {
        if (std::abs(inUnitsOf(unit.length)) < kRoundsToAThousand) {
            return fmt::format("{} {}", numberText(inUnitsOf(unit.length)), unit.name);
        }
    }
    return numberText(inUnitsOf(3600 * kSecond)) + " h";
}

std::string exactTimeText(Nanos time) {
    if (time == 0) return "0ms";
    constexpr std::array<TimeUnit, 3> kUnits{
        {{"s", kSecond}, {"ms", kMillisecond}, {"us", kMicrosecond}}};
    bool largest = true;  // Only the largest unit that fits takes decimals, and at most three.
    for (const TimeUnit& unit : kUnits) {
        if (time / unit.length == 0) continue;
        const Nanos rest = std::abs(time % unit.length);
        const Nanos thousandth = unit.length / 1000;
        if (rest == 0 || (largest && rest % thousandth == 0)) {
            const std::string decimals = fmt::format("{:03}", rest / thousandth);
            return fmt::format("{}{}{}", time / unit.length, fractionText(decimals), unit.name);
        }
        largest = false;
    }
    return fmt::format("{}ns", time);
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const Character character = takeCharacter(text);
        if (character.valid && !isControl(character.code)) {
            result += character.bytes;
        } else {
            result += spelledOut(character);
        }
    }
    return result;
}

std::size_t displayWidth(std::string_view text) {
    std::size_t width = 0;
    while (!text.empty()) width += characterWidth(takeCharacter(text).code);
    return width;
}

std::string join(std::span<const std::string> items) {
    std::string text;
    for (const std::string& item : items) (text += text.empty() ? "" : ", ") += item;
    return text;
}

std::string listText(std::span<const std::string> named, std::size_t total) {
    if (total > named.size()) {
        const auto rest = static_cast<std::int64_t>(total - named.size());
        return fmt::format("{} and {} more", join(named), countText(rest));
    }
    if (named.size() < 2) return join(named);
    return join(named.first(named.size() - 1)) + " and " + named.back();
}

}  // namespace poolscope::sim
