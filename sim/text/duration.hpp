#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/runtime/time.hpp"

namespace poolscope::sim::input {

inline constexpr Nanos kMinute = 60 * kSecond;
inline constexpr Nanos kHour = 60 * kMinute;
inline constexpr Nanos kDay = 24 * kHour;

enum class TimeFault : std::uint8_t { None, NotATime, UnknownUnit, Comma, TooLarge };

struct ParsedTime {
    Nanos value = 0;
    TimeFault fault = TimeFault::None;

    [[nodiscard]] bool ok() const { return fault == TimeFault::None; }
};

/// Reads "100ms", "1.5 s", "60 seconds", "1m30s", "PT1.5S" or a bare number of milliseconds, to
/// the nearest nanosecond. It may be negative, and is no further from 0 than limits::kTime.
ParsedTime parseTime(std::string_view text);

/// The length of "ms", "seconds" and the like, in any case.
std::optional<Nanos> timeUnitNamed(std::string_view name);

/// The cause and the cure, for a text that parseTime() refused.
std::string timeFaultText(TimeFault fault, std::string_view text);

}  // namespace poolscope::sim::input
