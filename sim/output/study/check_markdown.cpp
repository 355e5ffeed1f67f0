#include <fmt/format.h>

#include "sim/output/study/check_output.hpp"
#include "sim/output/study/check_words.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// An indented block keeps the markers under a file's lines in place, and nothing can close it.
std::string indentedBlock(std::string_view text) {
    std::string block;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find('\n');
        block += "    " + printable(text.substr(0, end)) + '\n';
    }
    return block + '\n';
}

std::string scenarioMarkdown(const CheckReport& report, const CheckedScenario& scenario) {
    const std::string name = checkedName(scenario);
    std::string text =
        fmt::format("\n**{}** {}{}\n", statusWord(report, scenario), markdownText(scenario.path),
                    name.empty() ? "" : ": " + markdownText(name));
    const std::vector<CheckLine> lines = checkLines(scenario);
    if (!lines.empty()) text += '\n';
    for (const CheckLine& line : lines) {
        text += line.kind == CheckLine::Kind::Error
                    ? indentedBlock(line.text)
                    : fmt::format("- **{}:** {}\n", line.label(), markdownText(line.text));
    }
    return text;
}

}  // namespace

std::string checkMarkdown(const CheckReport& report) {
    std::string text = fmt::format("### poolscope check {}\n\n{}\n",
                                   report.passed() ? "passed" : "failed", checkTotals(report));
    const bool dropped = report.baselineUse == BaselineUse::Updated;
    for (const std::string& path : report.missing) {
        text += fmt::format("\n**{}** {}: {}\n", dropped ? "dropped" : "MISSING",
                            markdownText(path), dropped ? "its file is missing" : kMissingRemark);
    }
    for (const CheckStatus status :
         {CheckStatus::Error, CheckStatus::Failed, CheckStatus::Passed}) {
        for (const CheckedScenario& scenario : report.scenarios) {
            if (report.statusOf(scenario) == status) text += scenarioMarkdown(report, scenario);
        }
    }
    for (const std::string& note : baselineNotes(report)) text += '\n' + markdownText(note) + '\n';
    return text;
}

}  // namespace poolscope::sim
