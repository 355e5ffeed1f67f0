#pragma once

#include <optional>
#include <string_view>

#include "sim/scenario/json/json.hpp"
#include "sim/text/text_file.hpp"

/// JSON that may have comments and trailing commas.
namespace poolscope::sim::input {

/// Throws an InputError at the first fault of syntax, or past a limit on depth or size.
Json parseJson(const TextFile& file);

std::optional<Json> tryParseJson(std::string_view text);

}  // namespace poolscope::sim::input
