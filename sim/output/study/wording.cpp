#include "sim/output/study/wording.hpp"

#include <fmt/format.h>

#include "sim/output/run/metric_text.hpp"
#include "sim/scenario/spring/spring_change.hpp"
#include "sim/support/text.hpp"
#include "sim/text/decimal.hpp"

namespace poolscope::sim {
namespace {

/// A margin is itself uncertain, so more digits would say nothing.
double toTwoDigits(double number) {
    return input::parseDecimal(fmt::format("{:.1e}", number)).value().toDouble();
}

}  // namespace

std::string marginText(const Estimate& estimate, Unit unit) {
    return estimate.margin > 0 ? "± " + metricText(toTwoDigits(*estimate.margin), unit) : "";
}

std::string estimateText(const Estimate& estimate, Unit unit) {
    const std::string margin = marginText(estimate, unit);
    return metricText(estimate.mean, unit) + (margin.empty() ? "" : " ") + margin;
}

std::string seedsText(Seeds seeds) {
    if (seeds.runs == 1) return fmt::format("seed {}", seeds.first);
    return fmt::format("seeds {} to {}", seeds.first, seeds.first + seeds.runs - 1);
}

std::string figuresNote(Seeds seeds) {
    if (!seeds.random) return "Nothing is random here, so one run is exact.";
    if (seeds.runs == 1) {
        return fmt::format("One run, with {}; --runs N shows how much is noise.", seedsText(seeds));
    }
    return fmt::format("Means of {} ({}), with 95% confidence intervals.",
                       countText(seeds.runs, "run"), seedsText(seeds));
}

std::string expectationText(const Expectation& expectation) {
    return expectation.metric + " " + expectation.text;
}

std::string failureText(const Judgement& judgement, Seeds seeds) {
    const Expectation& expectation = judgement.worst.expectation;
    std::string text = fmt::format("{}: expected {}, got {}", expectation.metric, expectation.text,
                                   actualText(judgement.worst));
    if (seeds.runs > 1)
        text += fmt::format(" (seed {}; {} of {} runs fail)", judgement.seed, judgement.failures,
                            seeds.runs);
    return judgement.worst.reason.empty() ? text : text + ". " + judgement.worst.reason;
}

const Finding* findingJudged(const Judgement& judgement, const Summary& summary) {
    for (const FindingTally& finding : summary.findings) {
        if (findingMetric(finding.example.id) == judgement.worst.expectation.metric)
            return &finding.example;
    }
    return nullptr;
}

std::vector<std::string> failureTexts(const Summary& summary) {
    std::vector<std::string> texts;
    if (summary.fault) texts.push_back(summary.fault->message);
    for (const Judgement& judgement : summary.judgements) {
        if (judgement.failures > 0) texts.push_back(failureText(judgement, summary.seeds));
    }
    for (const std::string& violation : summary.violations) {
        texts.push_back("broken invariant: " + violation);
    }
    return texts;
}

std::string judgedText(const Verdict& verdict) {
    if (verdict.reason.empty()) return actualText(verdict);
    return metricText(verdict.judged, verdict.unit);
}

std::vector<std::string> springLines(const Scenario& scenario, std::span<const Setting> settings) {
    std::vector<std::string> lines;
    const SpringChanges changes = springChanges(scenario, settings);
    for (const SpringChange& change : changes.properties)
        lines.push_back(change.assignment() + "  # " + change.place());
    for (const SpringChange& change : changes.hidden)
        lines.push_back(change.assignment() + "  # " + change.place() +
                        "; the scenario overrides it");
    for (const Setting& each : changes.elsewhere)
        lines.push_back(fmt::format(
            "# {}={} has no property: {}", printable(each.key),
            each.value.starts_with('[') || each.value.starts_with('{') ? "..."
                                                                       : printable(each.value),
            each.key.starts_with("machine.") || each.key.starts_with("dependencies.")
                ? "it is a change outside the service"
                : "make this change in code"));
    return lines;
}

}  // namespace poolscope::sim
