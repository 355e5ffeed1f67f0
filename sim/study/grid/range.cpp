#include "sim/study/grid/range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <optional>

#include "sim/study/grid/grid.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/duration.hpp"

namespace poolscope::sim {
namespace {

constexpr int kMostDecimals = 18;

/// One of a range's three parts: "1.5s" has the number 1.5 and the unit "s".
struct Part {
    std::string_view text;
    input::Decimal number;
    std::string_view unit;
};

/// A range in whole multiples of some small unit.
struct Steps {
    std::int64_t first = 0;
    std::int64_t last = 0;
    std::int64_t step = 0;
    std::function<std::string(std::int64_t)> spell;
};

std::optional<Part> partOf(std::string_view text) {
    std::string_view rest = text;
    const std::optional<input::Decimal> number = input::takeDecimal(rest);
    return number ? std::optional(Part{text, *number, rest}) : std::nullopt;
}

Part requiredPart(std::string_view text) {
    if (const std::optional<Part> part = partOf(text)) return *part;
    throw InputError("a range is FIRST..LAST or FIRST..LAST:STEP, as in 4..32:4 or 1s..10s:500ms");
}

std::int64_t scaled(const Part& part, int decimals) {
    const input::Decimal number = part.number.timesTenTo(decimals);
    const std::optional<std::int64_t> whole = number.times(1);
    if (whole && number.isWhole()) return *whole;
    throw InputError(fmt::format("{} has too many digits for a range", part.text));
}

/// 1250 with three decimals is "1.25".
std::string decimalText(std::int64_t whole, int decimals) {
    std::string digits = fmt::format("{:0{}}", std::abs(whole), decimals + 1);
    digits.insert(digits.size() - decimals, ".");
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
    return whole < 0 ? "-" + digits : digits;
}

Steps inOneUnit(const Part& first, const Part& last, const Part& step) {
    const int decimals =
        std::clamp(-std::min({first.number.exponent, last.number.exponent, step.number.exponent}),
                   0, kMostDecimals);
    return {scaled(first, decimals), scaled(last, decimals), scaled(step, decimals),
            [decimals, unit = last.unit](std::int64_t value) {
                return decimalText(value, decimals).append(unit);
            }};
}

Nanos timeOf(const Part& part) {
    if (part.unit.empty() && part.number.digits != 0) {
        throw InputError(fmt::format("{} needs a unit, like the rest of its range", part.text));
    }
    const input::ParsedTime time = input::parseTime(part.text);
    if (!time.ok()) throw InputError(input::timeFaultText(time.fault, part.text));
    return time.value;
}

/// A unit such as "m30s" is no multiplier.
bool isPlainUnit(std::string_view unit) {
    return unit.find_first_of("0123456789.:") == std::string_view::npos;
}

Steps stepsOf(const Part& first, const Part& last, const std::optional<Part>& step) {
    const auto fits = [&](const Part& part) {
        return part.unit == last.unit || (part.unit.empty() && part.number.digits == 0);
    };
    if (isPlainUnit(last.unit) && fits(first) && (!step || fits(*step))) {
        return inOneUnit(first, last, step.value_or(Part{"1", input::Decimal::of(1), last.unit}));
    }
    Steps steps{timeOf(first), timeOf(last), 0, exactTimeText};
    if (!step) throw InputError("a range in two units needs a step, as in 500ms..2s:250ms");
    steps.step = timeOf(*step);
    return steps;
}

std::vector<std::string> valuesOf(const Steps& steps) {
    if (steps.step <= 0) throw InputError("a range's step must be above 0");
    if (steps.last < steps.first)
        throw InputError("a range goes upward; put the smaller end first");
    // Unsigned, since the distance may not fit a signed number.
    const auto first = static_cast<std::uint64_t>(steps.first);
    const auto step = static_cast<std::uint64_t>(steps.step);
    const std::uint64_t strides = (static_cast<std::uint64_t>(steps.last) - first) / step;
    checkGridSize(strides + 1);
    if (strides == 0 && steps.last != steps.first) {
        throw InputError(
            fmt::format("a step of {} is longer than the range; give a shorter one, "
                        "as in 0.1..0.5:0.1",
                        steps.spell(steps.step)));
    }
    std::vector<std::string> values;
    for (std::uint64_t stride = 0; stride <= strides; ++stride) {
        values.push_back(steps.spell(static_cast<std::int64_t>(first + stride * step)));
    }
    return values;
}

}  // namespace

std::vector<std::string> expandRange(std::string_view text) {
    const std::size_t dots = text.find("..");
    const std::optional<Part> first = partOf(text.substr(0, dots));
    if (dots == std::string_view::npos || !first) return {std::string(text)};
    const std::string_view rest = text.substr(dots + 2);
    if (rest.starts_with('.')) throw InputError("a range has two dots, as in 4..32");
    const std::size_t colon = rest.find(':');
    std::optional<Part> step;
    if (colon != std::string_view::npos) step = requiredPart(rest.substr(colon + 1));
    return valuesOf(stepsOf(*first, requiredPart(rest.substr(0, colon)), step));
}

}  // namespace poolscope::sim
