#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

/// Each reads the whole of a text.
namespace poolscope::sim::input {

/// Decimal digits alone, with no sign or space.
std::optional<std::int64_t> parseDigits(std::string_view text);

/// "10.000" is ten to some people, and ten thousand to others. It is no whole number here.
bool hasDoubtfulPoint(std::string_view text);

/// "1000", "1e3", "Integer.MAX_VALUE".
std::optional<std::int64_t> parseWhole(std::string_view text);

/// A Java int, or "unlimited" for the largest.
std::optional<int> parseSize(std::string_view text);

/// Per second: "200", "200/s", "600/min".
std::optional<double> parseRate(std::string_view text);

/// "0.001" or "0.1%".
std::optional<double> parseRatio(std::string_view text);

/// "3", "3x" or "300%".
std::optional<double> parseMultiple(std::string_view text);

}  // namespace poolscope::sim::input
