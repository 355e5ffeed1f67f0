#include "sim/scenario/read/task_ids.hpp"

#include <algorithm>

#include "sim/text/quantity.hpp"

namespace poolscope::sim::input {

std::optional<std::string> TaskIds::add(const std::string& id, std::optional<std::int64_t> count) {
    if (count) {
        Numbers& numbers = numbered_[id];
        if (numbers.counted > 0) return id + "#1";
        numbers.counted = *count;
        if (!numbers.leastWrittenOut || *numbers.leastWrittenOut > *count) return std::nullopt;
        return id + "#" + std::to_string(*numbers.leastWrittenOut);
    }
    if (!plain_.insert(id).second) return id;
    // "job#7" is also the seventh of "job", and "job#07" is not.
    const std::size_t mark = id.rfind('#');
    if (mark == std::string::npos || id[mark + 1] == '0') return std::nullopt;
    const auto number = parseDigits(std::string_view(id).substr(mark + 1));
    if (!number) return std::nullopt;
    Numbers& numbers = numbered_[id.substr(0, mark)];
    numbers.leastWrittenOut = std::min(*number, numbers.leastWrittenOut.value_or(*number));
    return *number <= numbers.counted ? std::optional(id) : std::nullopt;
}

}  // namespace poolscope::sim::input
