#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace poolscope::sim::input {

/// A number as it was written: `digits` times ten to the `exponent`. It is exact to 19 digits,
/// where a double would lose the nanoseconds of an epoch time.
struct Decimal {
    bool negative = false;
    std::uint64_t digits = 0;
    int exponent = 0;

    static Decimal of(std::int64_t whole);

    [[nodiscard]] Decimal timesTenTo(int power) const {
        return {negative, digits, exponent + power};
    }
    [[nodiscard]] bool isWhole() const;

    /// The product, rounded to the nearest whole number, if that fits. `factor` is not negative.
    [[nodiscard]] std::optional<std::int64_t> times(std::int64_t factor) const;

    /// The nearest double, which may be infinite.
    [[nodiscard]] double toDouble() const;
};

/// Takes a number from the start of `text`: "-1.5", ".5", "+2e3", "10_000".
std::optional<Decimal> takeDecimal(std::string_view& text);

/// The number that is the whole of `text`, but for spaces around it.
std::optional<Decimal> parseDecimal(std::string_view text);

}  // namespace poolscope::sim::input
