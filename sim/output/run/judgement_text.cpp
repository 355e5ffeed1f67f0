#include "sim/output/run/judgement_text.hpp"

#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"

namespace poolscope::sim {

std::string findingsText(std::span<const Finding> findings, const Style& style) {
    std::string lines;
    for (const Finding& finding : findings) {
        if (!lines.empty()) lines += '\n';
        const bool problem = finding.severity == Severity::Problem;
        lines += labelled(style, problem ? "Problem" : "Note", nameOf(finding.id),
                          problem ? Tone::Bad : Tone::Plain) +
                 labelled(style, "", finding.message) + labelled(style, "Hint", finding.hint);
    }
    return lines;
}

std::string violationsText(std::span<const std::string> violations, const Style& style) {
    std::string lines;
    for (const std::string& violation : violations) {
        lines += labelled(style, "Invariant", "broken: " + violation, Tone::Bad);
    }
    return lines;
}

std::string verdictsText(std::span<const Verdict> verdicts, const Style& style) {
    if (verdicts.empty()) return "";
    Table table({{gutterCell("Expect")}, {"metric"}, {"bound"}, {"actual"}});
    for (const Verdict& verdict : verdicts) {
        table.addRow({passCell(verdict.passed),
                      verdict.expectation.metric,
                      verdict.expectation.text,
                      {actualText(verdict), verdict.passed ? Tone::Plain : Tone::Bad}});
    }
    std::string text = table.text(style);
    for (const Verdict& verdict : verdicts) text += reasonText(verdict, style);
    return text;
}

std::string reasonText(const Verdict& verdict, const Style& style) {
    if (verdict.reason.empty()) return "";
    return labelled(style, "", verdict.expectation.metric + ": " + verdict.reason);
}

}  // namespace poolscope::sim
