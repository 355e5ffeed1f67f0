#include "sim/output/study/sweep_streams.hpp"

#include <utility>
#include <vector>

#include "sim/output/run/result_json.hpp"
#include "sim/output/study/study_json.hpp"
#include "sim/support/escape.hpp"

namespace poolscope::sim {
namespace {

/// A number needs no quoting, and where there is none the field is empty.
void appendNumbers(std::string& line, const SweepRow& row, const SweepHeader& header,
                   std::optional<double> Estimate::*part) {
    for (std::size_t metric = 0; metric < header.metrics.size(); ++metric) {
        line += ',';
        if (row.estimates.empty() || !(row.estimates[metric].*part)) continue;
        JsonWriter number(line);
        writeMetricValue(number, row.estimates[metric].*part, header.metrics[metric].unit);
    }
}

std::string findingsField(const SweepRow& row) {
    std::string field;
    for (const FindingId finding : row.findings)
        field.append(field.empty() ? "" : " ").append(nameOf(finding));
    return field;
}

}  // namespace

SweepCsvWriter::SweepCsvWriter(Sink& sink, const SweepHeader& header)
    : sink_(&sink), header_(&header) {
    std::vector<std::string> names;
    for (const Axis& axis : header.grid.axes()) names.push_back(axis.key);
    names.insert(names.end(), {"status", "reason", "findings"});
    for (const MetricName& metric : header.metrics) names.push_back(metric.dotted);
    if (header.seeds.runs > 1) {
        for (const MetricName& metric : header.metrics) names.push_back(metric.dotted + ".ci95");
    }
    sink.write(csvRow(names));
}

void SweepCsvWriter::add(const SweepRow& row) {
    std::vector<std::string> texts;
    for (Setting& value : header_->grid.valuesOf(row.setting))
        texts.push_back(std::move(value.value));
    texts.insert(texts.end(), {std::string(nameOf(row.status)), row.reason, findingsField(row)});
    std::string line = csvRow(texts);
    line.pop_back();
    appendNumbers(line, row, *header_, &Estimate::mean);
    if (header_->seeds.runs > 1) appendNumbers(line, row, *header_, &Estimate::margin);
    sink_->write(line + '\n');
}

SweepJsonWriter::SweepJsonWriter(Sink& sink, const SweepHeader& header)
    : sink_(&sink), header_(&header) {
    writeMembers(beginStudy(json_).member("name", header.name), header.seeds);
    json_.key("settings").beginArray();
}

void SweepJsonWriter::add(const SweepRow& row) {
    json_.beginObject(JsonLayout::OneLine);
    writeSettings(json_.key("setting"), header_->grid.valuesOf(row.setting));
    json_.member("status", nameOf(row.status));
    if (!row.reason.empty()) json_.member("reason", row.reason);
    if (!row.estimates.empty()) {
        json_.key("findings").beginArray();
        for (const FindingId finding : row.findings) json_.value(nameOf(finding));
        writeEstimates(json_.endArray(), header_->metrics, row.estimates);
    }
    json_.endObject();
    send();
}

void SweepJsonWriter::finish() {
    json_.endArray().endObject();
    text_ += '\n';
    send();
}

void SweepJsonWriter::send() {
    sink_->write(text_);
    text_.clear();
}

}  // namespace poolscope::sim
