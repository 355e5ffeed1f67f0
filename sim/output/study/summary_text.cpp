#include "sim/output/study/summary_text.hpp"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/run/text_report.hpp"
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

std::vector<Cell> judgementRow(const Judgement& judgement) {
    const Expectation& expectation = judgement.worst.expectation;
    const Tone tone = judgement.failures == 0 ? Tone::Plain : Tone::Bad;
    return {judgement.failures == 0 ? Cell("ok", Tone::Good) : Cell("FAILED", Tone::Bad),
            expectation.metric,
            expectation.text,
            {judgedText(judgement.worst), tone}};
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
        std::vector<Cell> row = judgementRow(judgement);
        if (runs > 1) {
            const auto metric = findMetric(metrics, judgement.worst.expectation.metric);
            row.emplace_back(metric ? estimateText(summary.estimates[*metric], judgement.worst.unit)
                                    : "");
        }
        if (runs > 1 && judgement.failures > 0) {
            row.emplace_back(fmt::format("{} of {} fail; seed {} is worst", judgement.failures,
                                         runs, judgement.seed));
        }
        table.addRow(std::move(row));
    }
    std::string text = table.text(style);
    for (const Judgement& judgement : summary.judgements) {
        if (!judgement.worst.reason.empty())
            text += labelled(style, "",
                             judgement.worst.expectation.metric + ": " + judgement.worst.reason);
    }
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
    std::string setUp;
    for (const PoolSpec& pool : scenario.pools) setUp += poolText(pool) + '\n';
    std::string violations;
    for (const std::string& violation : summary.violations) {
        violations += labelled(style, "Invariant", "broken: " + violation, Tone::Bad);
    }
    return sections({paragraph(style, scenario.name, Tone::Bold) +
                         paragraph(style, scenario.description, Tone::Dim),
                     labelled(style, "Runs", setUp + figuresNote(summary.seeds)),
                     meansTable(metrics, summary, style), findingsText(summary, style), violations,
                     judgementTable(metrics, summary, style)});
}

}  // namespace poolscope::sim
