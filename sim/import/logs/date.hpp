#pragma once

#include <optional>
#include <string_view>

#include "model/runtime/time.hpp"
#include "sim/import/logs/log_format.hpp"

namespace poolscope::sim::input {

/// A date and time as it was written, which may be no real one.
struct Date {
    int year = 0;
    int month = 0;
    int day = 0;
    bool orderUnknown = false;  ///< As in "03/04/2024". The first number is then in `day`.
    Nanos timeOfDay = 0;
    std::optional<Nanos> zoneOffset;
    std::string_view fraction;  ///< The digits of its part of a second, in the text.

    /// The order that it proves, as "25/04/2024" proves that the day is first.
    [[nodiscard]] std::optional<DateOrder> provenOrder() const;

    /// Since 1970, in UTC if it has no zone. Nothing if it is not in the calendar, or not from the
    /// years 1700 to 2200. `order` matters only if that is unknown.
    [[nodiscard]] std::optional<Nanos> sinceEpoch(DateOrder order) const;
};

/// Reads ISO 8601 and its near relatives: "2024-03-04T10:00:00.5+01:00", "2024/03/04 10:00",
/// "04.03.2024 10:00:00,5", "3/4/2024 1:00:00 PM", "04/Mar/2024:10:00:00 +0000".
std::optional<Date> parseDate(std::string_view text);

/// Reads "1:02:03.5", with any number of hours up to 9999.
std::optional<Nanos> parseClockTime(std::string_view text);

}  // namespace poolscope::sim::input
