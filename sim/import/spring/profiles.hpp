#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace poolscope::sim::input {

/// Whether an expression such as "prod & !(eu | us)" holds. Nothing if it is malformed, as one is
/// that mixes "&" and "|" without brackets.
std::optional<bool> profilesMatch(std::string_view expression, std::span<const std::string> active);

bool namesProfile(std::string_view expression, std::string_view profile);

}  // namespace poolscope::sim::input
