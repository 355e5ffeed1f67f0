#include "sim/output/diagnose/diagnosis_words.hpp"
#include "sim/output/study/wording.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostGoalColumns = 3;

/// Rows for changes that did not cure are left out past this many, to keep to one screen.
constexpr std::size_t kMostTriedRows = 5;

/// The goal's first bounds, those that the service misses before the others.
std::vector<std::size_t> shownVerdicts(const Result& result) {
    std::vector<std::size_t> shown;
    for (const bool passed : {false, true}) {
        for (std::size_t at = 0; at < result.verdicts.size(); ++at) {
            if (result.verdicts[at].passed == passed && shown.size() < kMostGoalColumns)
                shown.push_back(at);
        }
    }
    return shown;
}

/// "orders p99" for sources.orders.requests.latency.p99, so that the table fits a screen.
std::string headingOf(const Scenario& scenario, const Verdict& verdict) {
    const std::string& metric = verdict.expectation.metric;
    const Bound& about = verdict.about;
    const bool isPlain = about.role == MetricRole::Latency || about.role == MetricRole::SuccessRate;
    if (about.part != kOfSource || about.span > 0 || !isPlain) return metric;
    return scenario.sources[about.index].name + " " + metric.substr(metric.rfind('.') + 1);
}

std::vector<Cell> triedRow(Cell outcome, std::string change, const Observation& observed,
                           const std::vector<std::size_t>& shown) {
    std::vector<Cell> row{std::move(outcome)};
    for (const std::size_t at : shown) {
        if (!observed.stopped.empty()) {
            row.emplace_back("no result");
            continue;
        }
        const Verdict& verdict = observed.result.verdicts[at];
        row.emplace_back(judgedText(verdict), verdict.passed ? Tone::Plain : Tone::Bad);
    }
    row.emplace_back(std::move(change));
    return row;
}

}  // namespace

TriedTable triedTable(const Diagnosis& diagnosis) {
    if (diagnosis.experiments.empty()) return {};
    const std::vector<std::size_t> shown = shownVerdicts(diagnosis.asItIs.result);
    TriedTable table{{{"Tried"}}, {triedRow("", "as it is", diagnosis.asItIs, shown)}};
    for (const std::size_t at : shown)
        table.columns.push_back(
            {headingOf(diagnosis.scenario, diagnosis.asItIs.result.verdicts[at]), Align::Right});
    table.columns.push_back({"change"});
    for (const Experiment& each : diagnosis.experiments) {
        if (!each.cures && table.rows.size() > kMostTriedRows) break;
        std::string change = each.title;
        for (const Setting& setting :
             each.needs == ChangeNeeds::Code ? std::vector<Setting>() : each.settings)
            change += (change == each.title ? ": " : " ") + setting.key + "=" + setting.value;
        const std::vector<Objection>& objections = each.observed.objections;
        if (!each.doubt.empty()) {
            change += " (" + each.doubt + ")";
        } else if (each.observed.result.passed() && !objections.empty()) {
            change += " (" + objections.front().message + ")";
        }
        table.rows.push_back(
            triedRow(each.cures ? Cell("cures", Tone::Good) : Cell("no cure", Tone::Bad),
                     std::move(change), each.observed, shown));
    }
    return table;
}

}  // namespace poolscope::sim
