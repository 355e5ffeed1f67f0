#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/output/run/judgement_text.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/study/comparison_output.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// The first column, and one for each policy from `first` on.
Table tableFor(const Comparison& comparison, std::string corner, std::size_t first) {
    std::vector<Column> columns{{std::move(corner)}};
    for (std::size_t policy = first; policy < comparison.policies.size(); ++policy) {
        columns.push_back({comparison.policies[policy].label, Align::Right});
    }
    return Table(std::move(columns));
}

template <class CellOf>
void addRow(Table& table, std::string label, std::span<const Policy> policies, CellOf cellOf) {
    std::vector<Cell> cells{std::move(label)};
    for (const Policy& policy : policies) cells.push_back(cellOf(policy));
    table.addRow(std::move(cells));
}

Table legend(const Comparison& comparison) {
    const auto sameName = [&](const Policy& policy) { return policy.name == comparison.name; };
    const bool named =
        !std::all_of(comparison.policies.begin(), comparison.policies.end(), sameName);
    std::vector<Column> columns{{"policy"}, {"settings"}};
    if (named) columns.push_back({"scenario"});
    Table table(std::move(columns));
    for (const Policy& policy : comparison.policies) {
        for (const PoolSpec& pool : policy.pools) {
            const bool isFirst = &pool == policy.pools.data();
            std::vector<Cell> cells{isFirst ? policy.label : "", poolText(pool)};
            if (named && isFirst) cells.emplace_back(policy.name);
            table.addRow(std::move(cells));
        }
    }
    return table;
}

Cell verdictCell(const Policy& policy) {
    if (policy.summary.judgements.empty()) return "";
    return passCell(policy.summary.passed());
}

Table values(const Comparison& comparison) {
    const std::vector<Policy>& policies = comparison.policies;
    Table table = tableFor(comparison, "metric", 0);
    for (const std::size_t metric : comparison.shown) {
        const MetricName& name = comparison.metrics[metric];
        addRow(table, name.dotted, policies, [&](const Policy& policy) -> Cell {
            return estimateText(policy.summary.estimates[metric], name.unit);
        });
    }
    const auto isJudged = [](const Policy& policy) { return !policy.summary.judgements.empty(); };
    if (std::any_of(policies.begin(), policies.end(), isJudged))
        addRow(table, "expect", policies, verdictCell);
    return table;
}

Cell differenceCell(const Estimate& difference, Unit unit) {
    if (difference.mean == 0 && difference.margin.value_or(0) == 0) return {"same", Tone::Dim};
    const std::string text = (difference.mean > 0 ? "+" : "") + estimateText(difference, unit);
    if (difference.excludesZero() || !difference.margin) return text;
    return {"(" + text + ")", Tone::Dim};
}

Table differences(const Comparison& comparison) {
    Table table = tableFor(comparison, "difference", 1);
    for (const std::size_t metric : comparison.shown) {
        const MetricName& name = comparison.metrics[metric];
        addRow(table, name.dotted, std::span(comparison.policies).subspan(1),
               [&](const Policy& policy) {
                   return differenceCell(policy.differences[metric], name.unit);
               });
    }
    return table;
}

std::string differencesNote(const Comparison& comparison) {
    const std::string& first = comparison.policies.front().label;
    if (comparison.seeds.runs == 1) return fmt::format("Differences from {}.", first);
    return fmt::format(
        "Differences from {}, paired seed by seed. Those in brackets are within the "
        "noise; the others exceed it.",
        first);
}

/// "overload, silent-discard (3 of 10 runs)".
std::string findingNames(const Summary& summary) {
    std::string names;
    for (const FindingTally& finding : summary.findings) {
        names.append(names.empty() ? "" : ", ").append(nameOf(finding.example.id));
        if (finding.runs == summary.seeds.runs) continue;
        names += fmt::format(" ({} of {} runs)", finding.runs, summary.seeds.runs);
    }
    return names;
}

/// Each starts with our own word, so that Markdown cannot take a label for a list or a heading.
std::vector<std::string> remarks(const Comparison& comparison) {
    std::vector<std::string> lines;
    for (const Policy& policy : comparison.policies) {
        for (const std::string& failure : failureTexts(policy.summary)) {
            lines.push_back(fmt::format("Failed with {}: {}", policy.label, failure));
        }
        if (policy.summary.findings.empty()) continue;
        lines.push_back(
            fmt::format("Findings with {}: {}", policy.label, findingNames(policy.summary)));
    }
    for (const std::string& note : comparison.notes) lines.push_back("Note: " + note);
    return lines;
}

}  // namespace

std::string comparisonText(const Comparison& comparison, const Style& style) {
    std::string remarked;
    for (const std::string& remark : remarks(comparison)) remarked += printable(remark) + '\n';
    return sections({paragraph(style, comparison.name, Tone::Bold), legend(comparison).text(style),
                     paragraph(style, figuresNote(comparison.seeds), Tone::Plain),
                     values(comparison).text(style),
                     paragraph(style, differencesNote(comparison), Tone::Plain),
                     differences(comparison).text(style), remarked});
}

std::string comparisonMarkdown(const Comparison& comparison) {
    std::string remarked;
    for (const std::string& remark : remarks(comparison))
        remarked += "- " + markdownText(remark) + '\n';
    return sections({"### " + markdownText(comparison.name) + '\n', legend(comparison).markdown(),
                     markdownText(figuresNote(comparison.seeds)) + '\n',
                     values(comparison).markdown(),
                     markdownText(differencesNote(comparison)) + '\n',
                     differences(comparison).markdown(), remarked});
}

}  // namespace poolscope::sim
