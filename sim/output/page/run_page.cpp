#include "sim/output/page/run_page.hpp"

#include <optional>
#include <span>
#include <string>

#include "sim/output/page/page_shell.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/result_json.hpp"

namespace poolscope::sim {
namespace {

void writeVerdict(JsonWriter& json, const Result& result) {
    json.key("metrics").beginObject();
    for (const Metric& metric : result.metrics) {
        if (metric.name.group.empty()) json.member(metric.name.dotted, metric.value);
    }
    writeFindings(json.endObject().key("findings"), result.findings);
    json.key("expectations").beginArray();
    for (const Verdict& verdict : result.verdicts) {
        writeMembers(json.beginObject(), verdict);
        json.member("actualText", actualText(verdict)).endObject();
    }
    json.endArray().key("violations").beginArray();
    for (const std::string& violation : result.violations) json.value(violation);
    json.endArray();
}

void writeQueue(JsonWriter& json, const PoolSpec& pool) {
    json.member("queue", pool.kind == PoolKind::Scheduled ? "delay" : nameOf(pool.queue.type));
    const int capacity = pool.queue.type == QueueType::Synchronous ? 0 : pool.queue.capacity;
    json.member("capacity", capacity == kUnlimited ? std::nullopt : std::optional(capacity));
}

void writeHistory(JsonWriter& json, std::span<const SeriesRow> rows) {
    const auto column = [&](std::string_view name, const auto& valueOf) {
        json.key(name).beginArray();
        for (const SeriesRow& row : rows) writeRounded(json, valueOf(row));
        json.endArray();
    };
    const auto millis = [](const SeriesTimes& times, double nanos) {
        return times.count > 0 ? std::optional(nanos / kMillisecond) : std::nullopt;
    };
    json.beginObject().member("sliceLength", rows.empty() ? 0 : rows.front().to);
    column("threads", [](const SeriesRow& row) { return static_cast<double>(row.threads.peak); });
    column("busy", [](const SeriesRow& row) { return row.active.mean; });
    column("queue", [](const SeriesRow& row) { return static_cast<double>(row.queue.peak); });
    column("p50", [&](const SeriesRow& row) { return millis(row.latency, row.latency.p50); });
    column("p99", [&](const SeriesRow& row) { return millis(row.latency, row.latency.p99); });
    json.endObject();
}

}  // namespace

RunPage::RunPage(const Scenario& scenario, Nanos stepsFrom, Sink& sink)
    : scenario_(&scenario),
      sink_(&sink),
      branches_(scenario),
      steps_(scenario, stepsFrom),
      history_(scenario.pools.size()),
      series_(scenario, std::nullopt,
              [this](const SeriesRow& row) { history_[row.pool].push_back(row); }) {}

void RunPage::watch(const RunView& view) {
    ViewListener::watch(view);
    series_.watch(view);
}

void RunPage::finish(Nanos end) {
    series_.finish(end);
    steps_.tick(view(), kForever);
}

void RunPage::on(const Stamp& stamp, const Event& event) {
    series_.on(stamp, event);
    steps_.follow(view(), stamp, event, branches_.follow(stamp, event));
}

void RunPage::write(const Result& result) const {
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    json.beginObject().member("name", result.name).member("description", scenario_->description);
    json.member("seed", std::to_string(result.seed)).member("end", result.end);
    writeVerdict(json, result);
    json.key("pools").beginArray();
    for (std::size_t pool = 0; pool < history_.size(); ++pool) writePool(json, pool);
    steps_.write(json.endArray().key("stepping"), result.end);
    json.endObject();
    writePage("run", result.name, text, *sink_);
}

void RunPage::writePool(JsonWriter& json, std::size_t pool) const {
    const PoolSpec& spec = scenario_->pools[pool];
    json.beginObject().member("name", spec.name).member("kind", nameOf(spec.kind));
    writeQueue(json, spec);
    branches_.writeCounts(json.key("branches"), pool);
    writeHistory(json.key("history"), history_[pool]);
    json.endObject();
}

}  // namespace poolscope::sim
