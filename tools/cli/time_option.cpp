#include "tools/cli/time_option.hpp"

#include <fmt/format.h>

#include "sim/support/errors.hpp"
#include "sim/text/duration.hpp"

namespace poolscope::cli {

Nanos timeOption(std::string_view flag, std::string_view text) {
    const sim::input::ParsedTime time = sim::input::parseTime(text);
    if (!time.ok()) {
        throw sim::InputError(
            fmt::format("{}: {}", flag, sim::input::timeFaultText(time.fault, text)));
    }
    if (time.value < 0) throw sim::InputError(fmt::format("{}: the time cannot be negative", flag));
    return time.value;
}

}  // namespace poolscope::cli
