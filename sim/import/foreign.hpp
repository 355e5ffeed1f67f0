#pragma once

#include <string_view>

/// Files that people have at hand, and give to a reader that is not for them.
namespace poolscope::sim::input {

/// What such a file is and what to use instead, as a message has it after the file's name. Each
/// gives nothing for other text. The first two know files that no reader takes.
std::string_view foreignFileText(std::string_view text);
std::string_view spansText(std::string_view text);
std::string_view applicationLogText(std::string_view text);

/// Whether the text begins as the Java agent's files do.
bool isRecording(std::string_view text);

/// Any of those, or the flag of `init` that does read it. For text that its reader has refused.
std::string_view misplacedFileText(std::string_view text);

}  // namespace poolscope::sim::input
