#include "sim/kinds/java_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "sim/scenario/pool_spec.hpp"

namespace poolscope::sim {

std::string javaInt(int number) {
    return number == kUnlimited ? "Integer.MAX_VALUE" : std::to_string(number);
}

std::string javaTime(Nanos time) {
    constexpr std::array<std::pair<Nanos, std::string_view>, 4> kUnits{
        {{kSecond, "SECONDS"},
         {kMillisecond, "MILLISECONDS"},
         {kMicrosecond, "MICROSECONDS"},
         {1, "NANOSECONDS"}}};
    const auto& unit = *std::find_if(kUnits.begin(), kUnits.end(),
                                     [time](const auto& each) { return time % each.first == 0; });
    const Nanos count = time / unit.first;
    return fmt::format("{}{}, TimeUnit.{}", count, count > kUnlimited ? "L" : "", unit.second);
}

}  // namespace poolscope::sim
