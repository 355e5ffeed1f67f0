#include <fmt/format.h>

#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/output/diagnose/diagnosis_words.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

Table laidOut(const TriedTable& tried, const std::string& corner) {
    std::vector<Column> columns = tried.columns;
    columns.front().heading = corner;
    Table table(std::move(columns));
    for (const std::vector<Cell>& row : tried.rows) table.addRow(row);
    return table;
}

std::string partText(const DiagnosisPart& part, const Style& style) {
    std::string_view label = part.label;
    const auto code = [&] {
        std::string text;
        for (const std::string& line : part.code) {
            const std::string gutter = fmt::format("{:{}}", std::exchange(label, ""), kGutterWidth);
            text +=
                style.paint(Tone::Bold, gutter) + style.paint(part.tone, printable(line)) + '\n';
        }
        return text;
    };
    std::string text = part.isCodeLast ? "" : code();
    for (const std::string& sentence : part.sentences)
        text += labelled(style, std::exchange(label, ""), sentence,
                         part.code.empty() ? part.tone : Tone::Plain);
    return part.isCodeLast ? text + code() : text;
}

std::string partMarkdown(const DiagnosisPart& part) {
    std::string text = fmt::format("**{}**\n\n", part.label);
    for (const std::string& line : part.code) text += "    " + printable(line) + '\n';
    if (!part.code.empty()) text += '\n';
    for (const std::string& sentence : part.sentences) text += "- " + markdownText(sentence) + '\n';
    return text;
}

}  // namespace

std::string diagnosisText(const Diagnosis& diagnosis, const Style& style) {
    std::vector<std::string> parts{paragraph(style, diagnosis.scenario.name, Tone::Bold)};
    for (const DiagnosisPart& part : diagnosisParts(diagnosis))
        parts.push_back(partText(part, style));
    if (const TriedTable tried = triedTable(diagnosis); !tried.rows.empty())
        parts.insert(parts.end() - 1, laidOut(tried, gutterCell("Tried")).text(style));
    return sections(parts);
}

std::string diagnosisMarkdown(const Diagnosis& diagnosis) {
    std::vector<std::string> parts{"### " + markdownText(diagnosis.scenario.name) + '\n'};
    for (const DiagnosisPart& part : diagnosisParts(diagnosis)) parts.push_back(partMarkdown(part));
    if (const TriedTable tried = triedTable(diagnosis); !tried.rows.empty())
        parts.insert(parts.end() - 1, laidOut(tried, "Tried").markdown());
    return sections(parts);
}

}  // namespace poolscope::sim
