#include "sim/output/study/check_words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "sim/output/run/metric_text.hpp"
#include "sim/output/study/drift_text.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/support/name_in.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

using LineKind = CheckLine::Kind;

constexpr std::size_t kUncheckedNamed = 5;
constexpr auto kLineLabels = std::to_array<std::string_view>(
    {"Error", "Changed", "Effect", "Problem", "Cause", "Cure", "Assumes", "Note"});
constexpr auto kLinePrefixes = std::to_array<std::string_view>(
    {"", "changed ", "", "problem ", "cause: ", "cure: ", "assumes: ", "note: "});

const Move* moveOf(const Drift& drift, const std::string& metric) {
    for (const Move& move : drift.moves) {
        if (move.metric == metric) return &move;
    }
    return nullptr;
}

void addChanges(std::vector<CheckLine>& lines, const Drift& drift) {
    if (drift.isNew) lines.push_back({LineKind::Effect, "new to the baseline"});
    for (std::string& text : changeTexts(drift))
        lines.push_back({LineKind::Change, std::move(text)});
    if (drift.otherSeeds) {
        lines.push_back(
            {LineKind::Effect, fmt::format("the baseline was made with --seed {} --runs {}",
                                           drift.otherSeeds->first, drift.otherSeeds->runs)});
    }
}

void addMisses(std::vector<CheckLine>& lines, const CheckedScenario& scenario) {
    const Summary& summary = scenario.summary;
    for (Judgement judgement : summary.judgements) {
        if (judgement.failures == 0) continue;
        const std::string reason = std::exchange(judgement.worst.reason, "");
        std::string text = failureText(judgement, summary.seeds);
        if (const Move* move = moveOf(scenario.drift, judgement.worst.expectation.metric))
            text += fmt::format(", against {} in the baseline", metricText(move->from, move->unit));
        if (!reason.empty()) text += ". " + reason;
        lines.push_back({LineKind::Effect, std::move(text)});
        const Finding* finding = findingJudged(judgement, summary);
        if (finding != nullptr && finding->severity == Severity::Note)
            lines.push_back({LineKind::Effect, finding->message});
    }
    for (const std::string& violation : summary.violations)
        lines.push_back({LineKind::Effect, "broken invariant: " + violation});
}

/// Whether the report has another line on the finding with this metric.
bool isToldOtherwise(const Summary& summary, const std::string& metric) {
    const auto isMissed = [&](const Judgement& each) {
        return each.failures > 0 && each.worst.expectation.metric == metric;
    };
    const auto isProblem = [&](const FindingTally& each) {
        return each.example.severity == Severity::Problem &&
               findingMetric(each.example.id) == metric;
    };
    // Where every expectation holds, the finding's move may be all that fails the check.
    return std::any_of(summary.judgements.begin(), summary.judgements.end(), isMissed) ||
           (!summary.passed() &&
            std::any_of(summary.findings.begin(), summary.findings.end(), isProblem));
}

void addMoves(std::vector<CheckLine>& lines, const CheckedScenario& scenario) {
    for (const Move& move : tellingMoves(scenario))
        lines.push_back({LineKind::Effect, moveText(move)});
    for (const Move& move : scenario.drift.moves) {
        if (move.metric.starts_with(kFindingsPrefix) &&
            !isToldOtherwise(scenario.summary, move.metric))
            lines.push_back({LineKind::Effect, moveText(move)});
    }
}

void addProblems(std::vector<CheckLine>& lines, const Summary& summary) {
    for (const FindingTally& tally : summary.findings) {
        if (tally.example.severity != Severity::Problem) continue;
        const std::string seed =
            summary.seeds.runs > 1 ? fmt::format(" (seed {})", tally.seed) : "";
        lines.push_back({LineKind::Problem, fmt::format("{}{}: {}", nameOf(tally.example.id), seed,
                                                        tally.example.message)});
    }
}

std::string editText(const SettingEdit& edit) {
    std::string where = originText(edit.origin);
    if (where.empty() && !edit.origin.file.empty()) where = "add it to " + edit.origin.file;
    return edit.name + (edit.value ? "=" + *edit.value : " as it was") +
           (where.empty() ? "" : " (" + where + ")");
}

std::string checkCureText(const CheckCure& cure) {
    std::vector<std::string> edits;
    edits.reserve(cure.edits.size());
    for (const SettingEdit& edit : cure.edits) edits.push_back(editText(edit));
    std::string costs;
    for (const std::string& cost : cure.costs) costs += " " + cost;
    return fmt::format("{}: {}. {}{}", cure.title, listText(edits, edits.size()),
                       cure.needsUpdate
                           ? "With that the expectations hold, but the baseline needs an --update."
                           : "With that this check passes.",
                       costs);
}

/// Where a cause is named, it says what the problems would.
void addAdviceLines(std::vector<CheckLine>& lines, const CheckedScenario& scenario) {
    const CheckAdvice& advice = scenario.advice;
    if (advice.cause.empty()) {
        addProblems(lines, scenario.summary);
    } else {
        lines.push_back({LineKind::Cause, advice.cause});
    }
    if (advice.cure) {
        lines.push_back({LineKind::Cure, checkCureText(*advice.cure)});
    } else if (advice.diagnosed) {
        lines.push_back({LineKind::Cure, "none was found with which this check passes."});
    }
}

}  // namespace

std::string_view CheckLine::label() const { return nameIn(kLineLabels, kind); }

std::string CheckLine::plain() const { return std::string(nameIn(kLinePrefixes, kind)) + text; }

std::vector<CheckLine> checkLines(const CheckedScenario& scenario) {
    std::vector<CheckLine> lines;
    if (scenario.summary.fault) lines.push_back({LineKind::Error, scenario.summary.fault->message});
    addChanges(lines, scenario.drift);
    addMisses(lines, scenario);
    addMoves(lines, scenario);
    addAdviceLines(lines, scenario);
    std::string assumed;
    for (const Assumption& each : scenario.assumptions)
        assumed += (assumed.empty() ? "" : " ") + each.message;
    if (!assumed.empty()) lines.push_back({LineKind::Assumption, assumed});
    for (const Move& move : scenario.drift.byOtherRules) {
        lines.push_back(
            {LineKind::Note,
             moveText(move) + ", but the baseline was made under other rules for findings"});
    }
    for (const std::string& note : scenario.notes) lines.push_back({LineKind::Note, note});
    return lines;
}

std::vector<CheckLine> driftLines(const CheckedScenario& scenario) {
    // Without its judgements, no move is left for a failed expectation to tell.
    const CheckedScenario bare{.drift = scenario.drift};
    std::vector<CheckLine> lines;
    addChanges(lines, bare.drift);
    addMoves(lines, bare);
    return lines;
}

std::string_view statusWord(const CheckReport& report, const CheckedScenario& scenario) {
    if (scenario.summary.fault) return "ERROR";
    if (!scenario.summary.passed()) return "FAILED";
    if (report.statusOf(scenario) == CheckStatus::Passed) return "ok";
    return scenario.drift.isNew ? "NEW" : "MOVED";
}

std::string checkedName(const CheckedScenario& scenario) {
    const bool aimless = scenario.summary.judgements.empty() && !scenario.summary.fault;
    return scenario.name + (aimless ? " (expects nothing)" : "");
}

std::string checkTotals(const CheckReport& report) {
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

std::vector<std::string> baselineNotes(const CheckReport& report) {
    std::vector<std::string> notes;
    if (const std::vector<std::string>& unchecked = report.unchecked; !unchecked.empty()) {
        const std::span named(unchecked.data(), std::min(unchecked.size(), kUncheckedNamed));
        notes.push_back(fmt::format("In the baseline, but missing from this check: {}.",
                                    listText(named, unchecked.size())));
    }
    const auto drifted = [](const CheckedScenario& scenario) { return scenario.drift.any(); };
    switch (report.baselineUse) {
        case BaselineUse::Updated:
            notes.push_back(fmt::format("Updated {}.", report.baselinePath));
            break;
        case BaselineUse::Withheld:
            notes.push_back(
                fmt::format("Left {} as it was, because of the errors.", report.baselinePath));
            break;
        case BaselineUse::Compared:
            if (report.missing.empty() &&
                std::none_of(report.scenarios.begin(), report.scenarios.end(), drifted))
                break;
            notes.push_back(fmt::format("If the changes are meant, store them in {} with --update.",
                                        report.baselinePath));
            break;
        case BaselineUse::None:
            break;
    }
    return notes;
}

}  // namespace poolscope::sim
