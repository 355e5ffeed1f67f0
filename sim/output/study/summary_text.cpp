#include "sim/output/study/summary_text.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include <algorithm>

#include "sim/output/run/judgement_text.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/runs/metric_choice.hpp"
#include "sim/support/table.hpp"

namespace poolscope::sim {
namespace {

std::string meansTable(std::span<const MetricName> metrics, const Summary& summary,
                       const Style& style) {
    Table table({{gutterCell("Metrics")}, {}, {"mean", Align::Right}, {"95% interval"}});
    for (std::size_t index = 0; index < metrics.size(); ++index) {
        const Estimate& estimate = summary.estimates[index];
        const MetricName& metric = metrics[index];
        if (!metric.usual || estimate.mean.value_or(0) == 0) continue;
        table.addRow({"", metric.dotted, metricText(estimate.mean, metric.unit),
                      marginText(estimate, metric.unit)});
    }
    return table.text(style);
}

}  // namespace

std::string judgementTable(std::span<const MetricName> metrics, const Summary& summary,
                           const Style& style) {
    if (summary.judgements.empty()) return "";
    const int runs = summary.seeds.runs;
    std::vector<Column> columns{
        {gutterCell("Expect")}, {"metric"}, {"bound"}, {runs > 1 ? "worst run" : "actual"}};
    if (runs > 1) columns.insert(columns.end(), {{"mean"}, {}});
    Table table(std::move(columns));
    for (const Judgement& judgement : summary.judgements) {
        const Verdict& worst = judgement.worst;
        const bool passed = judgement.failures == 0;
        std::vector<Cell> row{passCell(passed),
                              worst.expectation.metric,
                              worst.expectation.text,
                              {judgedText(worst), passed ? Tone::Plain : Tone::Bad}};
        if (runs > 1) {
            const auto metric = findMetric(metrics, worst.expectation.metric);
            row.emplace_back(metric ? estimateText(summary.estimates[*metric], worst.unit) : "");
        }
        if (runs > 1 && !passed) {
            row.emplace_back(fmt::format("{} of {} fail; seed {} is worst", judgement.failures,
                                         runs, judgement.seed));
        }
        table.addRow(std::move(row));
    }
    std::string text = table.text(style);
    for (const Judgement& judgement : summary.judgements)
        text += reasonText(judgement.worst, style);
    return text;
}

std::string findingsText(const Summary& summary, const Style& style) {
    std::vector<Finding> findings;
    for (const FindingTally& tally : summary.findings) {
        Finding& finding = findings.emplace_back(tally.example);
        if (summary.seeds.runs == 1) continue;
        finding.message = fmt::format("In {} of {} runs. With seed {}:\n{}", tally.runs,
                                      summary.seeds.runs, tally.seed, finding.message);
    }
    return findingsText(findings, style);
}

std::string summaryText(const Scenario& scenario, const Summary& summary, const Style& style) {
    const std::vector<MetricName> metrics = metricNames(scenario);
    const bool hasProblem = std::any_of(
        summary.findings.begin(), summary.findings.end(),
        [](const FindingTally& each) { return each.example.severity == Severity::Problem; });
    std::string setUp;
    for (const PoolSpec& pool : scenario.pools) setUp += poolText(pool) + '\n';
    return sections(
        {paragraph(style, scenario.name, Tone::Bold) +
             paragraph(style, scenario.description, Tone::Dim),
         labelled(style, "Runs", setUp + figuresNote(summary.seeds)),
         meansTable(metrics, summary, style), findingsText(summary, style),
         violationsText(summary.violations, style), judgementTable(metrics, summary, style),
         healthText(scenario,
                    {summary.passed(), hasProblem, summary.objections, summary.seeds.runs},
                    style)});
}

}  // namespace poolscope::sim
