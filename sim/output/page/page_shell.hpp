#pragma once

#include <optional>
#include <string_view>

#include "sim/support/json_writer.hpp"
#include "sim/support/sink.hpp"

namespace poolscope::sim {

/// Writes one HTML file that needs nothing else: `json`, and the scripts and styles of
/// tools/viewer/src/common/ and tools/viewer/src/`app`/, whose main.js draws it.
void writePage(std::string_view app, std::string_view title, std::string_view json, Sink& sink);

/// A page with no script, in the style of tools/viewer/src/common/ and of
/// tools/viewer/src/`command`/, if there is one. `body` is HTML, in which the
/// caller has put users' text through xmlText(); the other texts are plain.
void writeStaticPage(std::string_view command, std::string_view title, std::string_view body,
                     Sink& sink);

/// With the few digits that a page shows, to keep it small. No value is null.
void writeRounded(JsonWriter& json, std::optional<double> value);

}  // namespace poolscope::sim
