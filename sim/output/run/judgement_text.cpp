#include "sim/output/run/judgement_text.hpp"

#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/support/text.hpp"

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

std::string healthText(const Scenario& scenario, const HealthFacts& facts, const Style& style) {
    const bool hasGoal = setsGoal(scenario);
    std::vector<std::string> reasons;
    if (hasGoal && !facts.passed) reasons.emplace_back("it misses the goal");
    if (!hasGoal && facts.hasProblem) reasons.emplace_back("it has the problems above");
    for (const Objection& objection : facts.objections) {
        if (hasGoal || !objection.finding)
            reasons.push_back((reasons.empty() ? "" : "and ") + objection.message);
    }
    const auto verdict = [&](const std::string& text, Tone tone) {
        return labelled(style, "Verdict", text, tone) +
               assumptionsText(assumptionsOf(scenario), style);
    };
    const std::string where = facts.runs == 1 ? " in this run." : " in these runs.";
    // A timeline shows how a pool behaves, and its findings say all there is to say.
    if (scenario.sources.empty() && (!hasGoal || facts.objections.empty()))
        return verdict("", Tone::Plain);
    if (!reasons.empty()) return verdict("Not healthy: " + join(reasons) + ".", Tone::Bad);
    if (!hasGoal) return verdict("No problem shows" + where, Tone::Plain);
    if (facts.hasProblem)
        return verdict("It meets the goal, which allows the problems above.", Tone::Warning);
    return verdict((modelsOnlyThreads(scenario) ? "The threads suffice" : "Healthy") + where,
                   Tone::Good);
}

std::string assumptionsText(std::span<const Assumption> assumptions, const Style& style) {
    std::string lines;
    for (const Assumption& each : assumptions) lines += (lines.empty() ? "" : " ") + each.message;
    return labelled(style, "Assumes", lines);
}

std::string reasonText(const Verdict& verdict, const Style& style) {
    if (verdict.reason.empty()) return "";
    return labelled(style, "", verdict.expectation.metric + ": " + verdict.reason);
}

}  // namespace poolscope::sim
