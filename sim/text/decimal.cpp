#include "sim/text/decimal.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <string>

#include "sim/text/scan.hpp"

#include "sim/support/wide.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kWideDigits = 38;
constexpr Wide kLargest = std::numeric_limits<std::int64_t>::max();

/// Beyond the length of any input, so that a capped exponent is still out of every range.
constexpr std::int64_t kExponentCap = 1'000'000'000;

Wide tenTo(int power) {
    Wide result = 1;
    while (power-- > 0) result *= 10;
    return result;
}

bool takeSign(std::string_view& text) { return !take(text, "+") && take(text, "-"); }

class Mantissa {
public:
    /// Returns whether there were any.
    bool takeDigits(std::string_view& text, bool afterPoint) {
        if (!startsWithDigit(text)) return false;
        while (startsWithDigit(text)) {
            add(text[0] - '0', afterPoint);
            text.remove_prefix(1);
            if (text.starts_with('_') && startsWithDigit(text.substr(1))) text.remove_prefix(1);
        }
        return true;
    }

    [[nodiscard]] Decimal value(bool negative) const {
        return {negative && digits_ != 0, digits_, exponent_};
    }

private:
    void add(unsigned digit, bool afterPoint) {
        full_ = full_ || digits_ > (std::numeric_limits<std::uint64_t>::max() - digit) / 10;
        if (!full_) digits_ = digits_ * 10 + digit;
        exponent_ += static_cast<int>(full_) - static_cast<int>(afterPoint);
    }

    std::uint64_t digits_ = 0;
    int exponent_ = 0;
    bool full_ = false;
};

int takeExponent(std::string_view& text) {
    std::string_view rest = text;
    if (!take(rest, "e")) return 0;
    const bool negative = takeSign(rest);
    if (!startsWithDigit(rest)) return 0;
    std::int64_t exponent = 0;
    for (const char digit : takeWhile(rest, isDigit))
        exponent = std::min(exponent * 10 + (digit - '0'), kExponentCap);
    text = rest;
    return static_cast<int>(negative ? -exponent : exponent);
}

}  // namespace

Decimal Decimal::of(std::int64_t whole) {
    const auto bits = static_cast<std::uint64_t>(whole);
    return {whole < 0, whole < 0 ? 0 - bits : bits, 0};
}

bool Decimal::isWhole() const { return digits % tenTo(std::min(-exponent, kWideDigits)) == 0; }

std::optional<std::int64_t> Decimal::times(std::int64_t factor) const {
    Wide product = Wide{digits} * static_cast<std::uint64_t>(factor);
    if (product == 0 || -exponent > kWideDigits) return 0;
    for (int i = 0; i < exponent && product <= kLargest; ++i) product *= 10;
    if (exponent < 0) {
        const Wide divisor = tenTo(-exponent);
        product = (product + divisor / 2) / divisor;
    }
    if (product > kLargest) return std::nullopt;
    const auto magnitude = static_cast<std::int64_t>(product);
    return negative ? -magnitude : magnitude;
}

double Decimal::toDouble() const {
    // With no decimal point in the text, strtod does not depend on the locale.
    const std::string text = std::to_string(digits) + "e" + std::to_string(exponent);
    const double magnitude = std::strtod(text.c_str(), nullptr);
    return negative && magnitude != 0 ? -magnitude : magnitude;
}

std::optional<Decimal> takeDecimal(std::string_view& text) {
    std::string_view rest = text;
    const bool negative = takeSign(rest);
    Mantissa mantissa;
    const bool hasWhole = mantissa.takeDigits(rest, false);
    const bool hasFraction = take(rest, ".") && mantissa.takeDigits(rest, true);
    if (!hasWhole && !hasFraction) return std::nullopt;
    const int exponent = takeExponent(rest);
    text = rest;
    return mantissa.value(negative).timesTenTo(exponent);
}

std::optional<Decimal> parseDecimal(std::string_view text) {
    text = trimmed(text);
    const auto number = takeDecimal(text);
    return text.empty() ? number : std::nullopt;
}

}  // namespace poolscope::sim::input
