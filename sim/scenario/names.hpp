#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "sim/scenario/scenario.hpp"
#include "sim/support/name_in.hpp"

/// How scenarios and outputs spell the enumerations. Each table is in the order of its enum.
namespace poolscope::sim {

inline constexpr std::array<std::string_view, 2> kArrivalsNames{"poisson", "uniform"};
inline constexpr std::array<std::string_view, 6> kRelationSigns{"=", "!=", "<", "<=", ">", ">="};

constexpr std::string_view nameOf(Arrivals arrivals) { return nameIn(kArrivalsNames, arrivals); }
constexpr std::string_view nameOf(Relation relation) { return nameIn(kRelationSigns, relation); }

}  // namespace poolscope::sim
