#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "model/runtime/time.hpp"

/// Values in Spring's own syntax, which is stricter than a scenario's.
namespace poolscope::sim::input {

/// "256", "0x100" or "#100". Spaces are passed over, and "010" is ten.
std::optional<std::int64_t> parseSpringInteger(std::string_view text);

/// "true", "on", "yes" or "1", and their opposites.
std::optional<bool> parseSpringFlag(std::string_view text);

/// A whole number with one unit ("90s") or none, which means milliseconds; or ISO 8601 ("PT1.5S").
std::optional<Nanos> parseSpringDuration(std::string_view text);

/// YAML 1.1 has numbers of its own, which Spring never sees as text: "10_000", the octal "010",
/// "1:30" and "8.0". Any other text stays as it is.
std::string withYamlNumberInDecimal(const std::string& text);

}  // namespace poolscope::sim::input
