#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "sim/output/study/check_output.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/runs/metric_choice.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kStatusWidth = 9;
constexpr std::size_t kUncheckedNamed = 5;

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

std::string heading(const CheckReport& report, const CheckedScenario& scenario,
                    const Style& style) {
    const auto line = [&](std::string_view status, Tone tone) {
        const bool aimless = scenario.summary.judgements.empty() && !scenario.summary.fault;
        return statusLine(style, status, tone, scenario.path,
                          scenario.name + (aimless ? " (expects nothing)" : ""));
    };
    if (scenario.summary.fault) return line("ERROR", Tone::Bad);
    if (!scenario.summary.passed()) return line("FAILED", Tone::Bad);
    if (report.statusOf(scenario) == CheckStatus::Passed) return line("ok", Tone::Good);
    return line(scenario.drift.isNew ? "NEW" : "MOVED", Tone::Bad);
}

std::string details(const CheckedScenario& scenario) {
    const Summary& summary = scenario.summary;
    std::string lines;
    for (const std::string& change : changeTexts(scenario.drift)) lines += indented(change);
    for (const std::string& failure : failureTexts(summary)) lines += indented(failure);
    for (const Judgement& judgement : summary.judgements) {
        const Finding* finding = findingJudged(judgement, summary);
        if (judgement.failures > 0 && finding != nullptr && finding->severity == Severity::Note)
            lines += indented(finding->message);
        const auto metric = findMetric(scenario.metrics, judgement.worst.expectation.metric);
        if (summary.seeds.runs == 1 || !metric) continue;
        lines += indented(fmt::format(
            "{}: mean {} (95% interval, {})", expectationText(judgement.worst.expectation),
            estimateText(summary.estimates[*metric], judgement.worst.unit),
            seedsText(summary.seeds)));
    }
    for (const FindingTally& tally : summary.findings) {
        if (tally.example.severity != Severity::Problem) continue;
        const std::string seed =
            summary.seeds.runs > 1 ? fmt::format(" (seed {})", tally.seed) : "";
        lines += indented(
            fmt::format("problem {}{}: {}", nameOf(tally.example.id), seed, tally.example.message));
    }
    for (const std::string& move : movedTexts(scenario)) lines += indented(move);
    for (const std::string& note : scenario.notes) lines += indented("note: " + note);
    return lines;
}

std::string totals(const CheckReport& report) {
    std::string text =
        fmt::format("{}: {} passed", countText(std::ssize(report.scenarios), "scenario"),
                    countText(report.count(CheckStatus::Passed)));
    if (const auto failed = report.count(CheckStatus::Failed))
        text += fmt::format(", {} failed", countText(failed));
    if (const auto errors = report.count(CheckStatus::Error))
        text += ", " + countText(errors, "error");
    if (!report.missing.empty() && report.guardsBaseline()) {
        text += fmt::format("; {} missing", countText(std::ssize(report.missing)));
    }
    return text + ".";
}

std::string baselineNote(const CheckReport& report) {
    const auto drifted = [](const CheckedScenario& scenario) { return scenario.drift.any(); };
    switch (report.baselineUse) {
        case BaselineUse::Updated:
            return fmt::format("Updated {}.\n", printable(report.baselinePath));
        case BaselineUse::Withheld:
            return fmt::format("Left {} as it was, because of the errors.\n",
                               printable(report.baselinePath));
        case BaselineUse::Compared:
            if (report.missing.empty() &&
                std::none_of(report.scenarios.begin(), report.scenarios.end(), drifted))
                break;
            return fmt::format("If the changes are meant, store them in {} with --update.\n",
                               printable(report.baselinePath));
        case BaselineUse::None:
            break;
    }
    return "";
}

std::string uncheckedNote(const std::vector<std::string>& unchecked) {
    if (unchecked.empty()) return "";
    const std::span named(unchecked.data(), std::min(unchecked.size(), kUncheckedNamed));
    return printable(fmt::format("In the baseline, but missing from this check: {}.",
                                 listText(named, unchecked.size()))) +
           '\n';
}

}  // namespace

std::string checkText(const CheckReport& report, const Style& style) {
    std::string text;
    for (const CheckedScenario& scenario : report.scenarios) {
        text += heading(report, scenario, style) + details(scenario);
    }
    for (const std::string& path : report.missing) {
        text += report.baselineUse == BaselineUse::Updated
                    ? statusLine(style, "dropped", Tone::Plain, path, "its file is missing")
                    : statusLine(style, "MISSING", Tone::Bad, path,
                                 "in the baseline, but its file is gone");
    }
    return text + '\n' + style.paint(report.passed() ? Tone::Good : Tone::Bad, totals(report)) +
           '\n' + uncheckedNote(report.unchecked) + baselineNote(report);
}

}  // namespace poolscope::sim
