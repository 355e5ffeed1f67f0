#include "sim/output/run/report_layout.hpp"

#include <fmt/format.h>

#include "sim/support/text.hpp"
#include "sim/support/wrap.hpp"

namespace poolscope::sim {

std::string gutterCell(std::string_view label) {
    return fmt::format("{:<{}}", label, kGutterWidth - 2);
}

std::string labelled(const Style& style, std::string_view label, std::string_view text, Tone tone) {
    std::string lines;
    for (const std::string& line : wrap(text, kReportWidth - kGutterWidth)) {
        if (!label.empty()) lines += style.paint(Tone::Bold, label);
        if (!line.empty())
            lines += std::string(kGutterWidth - label.size(), ' ') + style.paint(tone, line);
        lines += '\n';
        label = "";
    }
    return lines;
}

std::string paragraph(const Style& style, std::string_view text, Tone tone) {
    std::string lines;
    for (const std::string& line : wrap(text, kReportWidth))
        lines += style.paint(tone, line) + '\n';
    return lines;
}

std::string copyable(const Style& style, std::string_view text, Tone tone, std::string_view note) {
    return std::string(kGutterWidth, ' ') + style.paint(tone, printable(text)) +
           (note.empty() ? "" : "  " + style.paint(Tone::Dim, note)) + '\n';
}

std::string sections(const std::vector<std::string>& parts) {
    std::string text;
    for (const std::string& part : parts) {
        if (!text.empty() && !part.empty()) text += '\n';
        text += part;
    }
    return text;
}

}  // namespace poolscope::sim
