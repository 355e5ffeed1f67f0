#include "sim/output/study/sweep_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/output/run/report_layout.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

Cell statusCell(const SweepRow& row, const SweepHeader& header) {
    switch (row.status) {
        case SettingStatus::Passed:
            return {header.expect.empty() ? "" : "ok", Tone::Good};
        case SettingStatus::Failed:
            return {"fails " + row.reason, Tone::Bad};
        case SettingStatus::Skipped:
            return {"skipped: " + row.reason, Tone::Dim};
        case SettingStatus::Stopped:
            break;
    }
    return {"stopped: " + row.reason, Tone::Warning};
}

std::vector<Cell> cellsOf(const SweepRow& row, const SweepHeader& header) {
    std::vector<Cell> cells;
    for (Setting& value : header.grid.valuesOf(row.setting))
        cells.emplace_back(std::move(value.value));
    for (std::size_t metric = 0; metric < header.metrics.size(); ++metric) {
        cells.emplace_back(row.estimates.empty()
                               ? ""
                               : estimateText(row.estimates[metric], header.metrics[metric].unit));
    }
    Cell& status = cells.emplace_back(statusCell(row, header));
    for (const FindingId finding : row.findings) {
        status.text += fmt::format("{}[{}]", status.text.empty() ? "" : " ", nameOf(finding));
    }
    return cells;
}

Table tableOf(const Sweep& sweep) {
    std::vector<Column> columns;
    for (const Axis& axis : sweep.header.grid.axes()) columns.push_back({axis.key, Align::Right});
    for (const MetricName& metric : sweep.header.metrics)
        columns.push_back({metric.dotted, Align::Right});
    columns.push_back({"status"});
    Table table(std::move(columns));
    for (const SweepRow& row : sweep.rows) table.addRow(cellsOf(row, sweep.header));
    return table;
}

/// "12 settings: 4 passed, 6 failed, 2 skipped."
std::string totals(const Sweep& sweep) {
    std::string text = countText(std::ssize(sweep.rows), "setting");
    const char* separator = ": ";
    for (const SettingStatus status : {SettingStatus::Passed, SettingStatus::Failed,
                                       SettingStatus::Skipped, SettingStatus::Stopped}) {
        const auto count =
            std::count_if(sweep.rows.begin(), sweep.rows.end(),
                          [status](const SweepRow& row) { return row.status == status; });
        if (count == 0) continue;
        const bool aimless = status == SettingStatus::Passed && sweep.header.expect.empty();
        text += fmt::format("{}{} {}", std::exchange(separator, ", "), countText(count),
                            aimless ? "run" : nameOf(status));
    }
    return text + ".";
}

}  // namespace

std::string sweepText(const Sweep& sweep, const Style& style) {
    return sections(
        {paragraph(style, sweep.header.name, Tone::Bold) + figuresNote(sweep.header.seeds) + '\n',
         tableOf(sweep).text(style), totals(sweep) + '\n'});
}

std::string sweepMarkdown(const Sweep& sweep) {
    return sections({"### " + markdownText(sweep.header.name) + '\n',
                     figuresNote(sweep.header.seeds) + '\n', tableOf(sweep).markdown(),
                     totals(sweep) + '\n'});
}

}  // namespace poolscope::sim
