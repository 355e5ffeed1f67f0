#include <fmt/format.h>

#include <algorithm>

#include "sim/output/study/check_output.hpp"
#include "sim/output/study/check_words.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/runs/metric_choice.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kStatusWidth = 9;

/// Not wrapped, so that the markers under a file's lines stay in place, and logs can be searched.
std::string indented(std::string_view text) {
    std::string lines;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        lines += fmt::format("{:{}}{}\n", "", kStatusWidth, printable(line));
        text.remove_prefix(std::min(text.size(), line.size() + 1));
    }
    return lines;
}

std::string statusLine(const Style& style, std::string_view status, Tone tone,
                       std::string_view path, std::string_view remark) {
    return fmt::format("{}{:{}}{}{}{}\n", style.paint(tone, status), "",
                       kStatusWidth - status.size(), printable(path), remark.empty() ? "" : "  ",
                       style.paint(Tone::Dim, printable(remark)));
}

/// Over several runs, the mean of each metric that `expect` bounds.
std::string meanLines(const CheckedScenario& scenario) {
    const Summary& summary = scenario.summary;
    std::string lines;
    for (const Judgement& judgement : summary.judgements) {
        const auto metric = findMetric(scenario.metrics, judgement.worst.expectation.metric);
        if (summary.seeds.runs == 1 || !metric) continue;
        lines += indented(fmt::format(
            "{}: mean {} (95% interval, {})", expectationText(judgement.worst.expectation),
            estimateText(summary.estimates[*metric], judgement.worst.unit),
            seedsText(summary.seeds)));
    }
    return lines;
}

}  // namespace

std::string checkText(const CheckReport& report, const Style& style) {
    std::string text;
    for (const CheckedScenario& scenario : report.scenarios) {
        const Tone tone = report.statusOf(scenario) == CheckStatus::Passed ? Tone::Good : Tone::Bad;
        text += statusLine(style, statusWord(report, scenario), tone, scenario.path,
                           checkedName(scenario));
        for (const CheckLine& line : checkLines(scenario)) text += indented(line.plain());
        text += meanLines(scenario);
    }
    for (const std::string& path : report.missing) {
        text += report.baselineUse == BaselineUse::Updated
                    ? statusLine(style, "dropped", Tone::Plain, path, "its file is missing")
                    : statusLine(style, "MISSING", Tone::Bad, path, kMissingRemark);
    }
    text +=
        '\n' + style.paint(report.passed() ? Tone::Good : Tone::Bad, checkTotals(report)) + '\n';
    for (const std::string& note : baselineNotes(report)) text += printable(note) + '\n';
    return text;
}

}  // namespace poolscope::sim
