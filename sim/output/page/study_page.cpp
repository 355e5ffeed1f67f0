#include "sim/output/page/study_page.hpp"

#include <array>
#include <span>
#include <string>

#include "sim/output/page/page_shell.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/support/name_in.hpp"

namespace poolscope::sim {
namespace {

constexpr std::array<std::string_view, 5> kUnitNames{"count", "number", "millis", "ratio",
                                                     "perSecond"};

/// An array, with what `write` makes of each item.
template <class Items, class Write>
void writeEach(JsonWriter& json, std::string_view name, const Items& items, Write write) {
    json.key(name).beginArray();
    for (const auto& item : items) write(item);
    json.endArray();
}

void writeMetric(JsonWriter& json, const MetricName& metric) {
    json.beginObject().member("name", metric.dotted);
    json.member("unit", nameIn(kUnitNames, metric.unit)).endObject();
}

void writeEstimate(JsonWriter& json, const Estimate& estimate) {
    writeRounded(json.beginArray(), estimate.mean);
    writeRounded(json, estimate.margin);
    json.endArray();
}

void writeJudgement(JsonWriter& json, const Judgement& judgement) {
    writeMembers(json.beginObject(), judgement.worst);
    json.member("actualText", actualText(judgement.worst)).endObject();
}

void writePolicy(JsonWriter& json, const Policy& policy, std::span<const std::size_t> shown) {
    const Summary& summary = policy.summary;
    json.beginObject().member("label", policy.label).member("passed", summary.passed());
    writeEach(json, "pools", policy.pools, [&](const auto& pool) { json.value(poolText(pool)); });
    writeEach(json, "expectations", summary.judgements,
              [&](const Judgement& judgement) { writeJudgement(json, judgement); });
    writeEach(json, "findings", summary.findings, [&](const FindingTally& tally) {
        writeMembers(json.beginObject(), tally.example);
        json.endObject();
    });
    writeEach(json, "estimates", shown,
              [&](std::size_t metric) { writeEstimate(json, summary.estimates[metric]); });
    if (!policy.differences.empty()) {
        writeEach(json, "differences", shown, [&](std::size_t metric) {
            const Estimate& difference = policy.differences[metric];
            writeEstimate(json.beginObject().key("estimate"), difference);
            json.member("beyondNoise", difference.excludesZero()).endObject();
        });
    }
    json.endObject();
}

void writeRow(JsonWriter& json, const SweepRow& row) {
    json.beginObject().member("status", nameOf(row.status)).member("reason", row.reason);
    writeEach(json, "findings", row.findings, [&](FindingId id) { json.value(nameOf(id)); });
    writeEach(json, "estimates", row.estimates,
              [&](const Estimate& estimate) { writeEstimate(json, estimate); });
    json.endObject();
}

}  // namespace

void writeComparisonPage(const Comparison& comparison, Sink& sink) {
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    json.beginObject().member("name", comparison.name).member("seeds", seedsText(comparison.seeds));
    writeTexts(json.key("notes"), comparison.notes);
    writeEach(json, "metrics", comparison.shown,
              [&](std::size_t metric) { writeMetric(json, comparison.metrics[metric]); });
    writeEach(json, "policies", comparison.policies,
              [&](const Policy& policy) { writePolicy(json, policy, comparison.shown); });
    json.endObject();
    writePage("study", comparison.name, text, sink);
}

void writeSweepPage(const Sweep& sweep, Sink& sink) {
    const SweepHeader& header = sweep.header;
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    json.beginObject().member("name", header.name).member("seeds", seedsText(header.seeds));
    writeEach(json, "keys", header.grid.axes(), [&](const Axis& axis) {
        writeTexts(json.beginObject().member("name", axis.key).key("values"), axis.values);
        json.endObject();
    });
    writeEach(json, "metrics", header.metrics,
              [&](const MetricName& metric) { writeMetric(json, metric); });
    writeEach(json, "expect", header.expect, [&](const Expectation& expectation) {
        json.beginObject()
            .member("metric", expectation.metric)
            .member("expected", expectation.text);
        json.member("bound", expectation.bound).endObject();
    });
    writeEach(json, "rows", sweep.rows, [&](const SweepRow& row) { writeRow(json, row); });
    json.endObject();
    writePage("study", header.name, text, sink);
}

}  // namespace poolscope::sim
