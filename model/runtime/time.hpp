#pragma once

#include <cstdint>
#include <limits>

namespace poolscope {

/// A point in time or a length of time, in whole nanoseconds.
using Nanos = std::int64_t;

inline constexpr Nanos kMicrosecond = 1'000;
inline constexpr Nanos kMillisecond = 1'000'000;
inline constexpr Nanos kSecond = 1'000'000'000;

/// A deadline that never comes, or a timeout that never expires.
inline constexpr Nanos kForever = std::numeric_limits<Nanos>::max();

/// `start + length`, or kForever where that would overflow. `start` is not negative.
constexpr Nanos after(Nanos start, Nanos length) {
    const auto sum =
        static_cast<Nanos>(static_cast<std::uint64_t>(start) + static_cast<std::uint64_t>(length));
    return sum < 0 && length > 0 ? kForever : sum;
}

}  // namespace poolscope
