#pragma once

#include <chrono>
#include <limits>
#include <ratio>

#include "../runtime/os_runtime.hpp"

namespace poolscope::detail {

/// Nanoseconds, from any std::chrono::duration. One that is too long for them saturates, as with
/// Java's TimeUnit, so that `seconds::max()` means for ever.
struct Duration : std::chrono::nanoseconds {
    constexpr Duration() : std::chrono::nanoseconds(0) {}

    template <class Rep, class Period>
    constexpr Duration(std::chrono::duration<Rep, Period> length)
        : std::chrono::nanoseconds(saturated(length)) {}

    [[nodiscard]] Nanos fromNow() const { return after(OsRuntime::now(), count()); }

private:
    template <class Rep, class Period>
    static constexpr Nanos saturated(std::chrono::duration<Rep, Period> length) {
        // A little below the largest Nanos, which a double cannot tell from its neighbours.
        constexpr double kLongest = 9.223372e18;
        const double nanos = std::chrono::duration<double, std::nano>(length).count();
        if (nanos >= kLongest) return kForever;
        if (!(nanos > -kLongest)) return std::numeric_limits<Nanos>::min();
        if constexpr (std::ratio_divide<Period, std::nano>::num == 1 ||
                      std::ratio_divide<Period, std::nano>::den == 1)
            return std::chrono::duration_cast<std::chrono::nanoseconds>(length).count();
        return static_cast<Nanos>(nanos);  // A cast would multiply before it divides.
    }
};

}  // namespace poolscope::detail
