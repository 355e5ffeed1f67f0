#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/style.hpp"

/// The report's grid: a gutter of labels on the left, and their content beside it.
namespace poolscope::sim {

inline constexpr std::size_t kReportWidth = 88;
inline constexpr std::size_t kGutterWidth = 10;

/// `label`, padded to fill the gutter as the first column of a table.
std::string gutterCell(std::string_view label);

/// Whole lines: `text` wrapped beside the gutter, and `label` in the gutter of the first.
std::string labelled(const Style& style, std::string_view label, std::string_view text,
                     Tone tone = Tone::Plain);

/// Whole lines: `text` wrapped across the whole report.
std::string paragraph(const Style& style, std::string_view text, Tone tone);

/// A line beside the gutter that is never wrapped, so that it can be copied.
std::string copyable(const Style& style, std::string_view text, Tone tone = Tone::Accent,
                     std::string_view note = "");

/// The parts that are not empty, each of whole lines, with a blank line between them.
std::string sections(const std::vector<std::string>& parts);

}  // namespace poolscope::sim
