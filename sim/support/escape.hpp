#pragma once

#include <span>
#include <string>
#include <string_view>

/// Keeps users' text inert in other formats. Control characters are spelt out, as printable() does.
namespace poolscope::sim {

/// One CSV field, quoted if need be. What a spreadsheet would take for a formula ("=1+1") gets a
/// leading apostrophe; a number such as "-1.5" stays a number.
std::string csvField(std::string_view text);

/// The fields, each through csvField(), joined by commas, and a newline.
std::string csvRow(std::span<const std::string> fields);

/// For XML or HTML, as content or as a quoted attribute. Line breaks and tabs survive in both.
std::string xmlText(std::string_view text);

/// For one line of GitHub-flavoured Markdown, or a cell of its tables.
std::string markdownText(std::string_view text);

/// One word of a command for a POSIX shell, quoted if need be.
std::string shellWord(std::string_view text);

}  // namespace poolscope::sim
