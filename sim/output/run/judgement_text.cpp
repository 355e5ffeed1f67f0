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

std::string healthText(const Scenario& scenario, const Result& result, const Style& style) {
    const std::string assumed = assumptionsText(assumptionsOf(scenario), style);
    const bool hasGoal = setsGoal(scenario);
    std::vector<std::string> reasons;
    if (hasGoal && !result.passed()) reasons.emplace_back("it misses the goal");
    if (!hasGoal && result.hasProblem()) reasons.emplace_back("it has the problems above");
    for (const Objection& objection : result.objections) {
        if (hasGoal || !objection.finding) reasons.push_back(objection.message);
    }
    // A timeline shows how a pool behaves, and its findings say all there is to say.
    if (scenario.sources.empty() && (!hasGoal || result.objections.empty())) return assumed;
    if (!reasons.empty())
        return labelled(style, "Verdict", "Not healthy: " + listText(reasons, reasons.size()) + ".",
                        Tone::Bad) +
               assumed;
    if (!hasGoal) return labelled(style, "Verdict", "This run shows no problem.") + assumed;
    if (result.hasProblem())
        return labelled(style, "Verdict", "It meets the goal, which allows the problems above.",
                        Tone::Warning) +
               assumed;
    return labelled(style, "Verdict",
                    modelsOnlyThreads(scenario) ? "The threads suffice in this run."
                                                : "Healthy in this run.",
                    Tone::Good) +
           assumed;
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
