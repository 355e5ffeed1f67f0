#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace poolscope::sim {

/// The name of a value, from a table in the order of its enumeration.
template <class Enum, std::size_t Size>
constexpr std::string_view nameIn(const std::array<std::string_view, Size>& names, Enum value) {
    return names[static_cast<std::size_t>(value)];
}

}  // namespace poolscope::sim
