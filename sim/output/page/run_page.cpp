#include "sim/output/page/run_page.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>

#include "sim/analysis/assumptions.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/kinds/kind.hpp"
#include "sim/output/page/page_shell.hpp"
#include "sim/output/run/metric_text.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/replay/simulate.hpp"

namespace poolscope::sim {
namespace {

constexpr std::array<std::string_view, 4> kFlowchartNames{"none", "thread_pool", "tomcat",
                                                          "scheduled"};

/// Only a run can show where the trouble begins, and one without listeners costs little.
Nanos beforeTrouble(const Scenario& scenario, int mostSteps) {
    constexpr double kStepsOfTask = 10;
    const double tasksBefore = mostSteps / kStepsOfTask / 20;
    if (scenario.sources.empty()) return 0;
    const Result result = simulate(scenario);
    Nanos since = kForever;
    for (const Finding& finding : result.findings) {
        if (finding.severity == Severity::Problem)
            since = std::min(since, finding.since.value_or(kForever));
    }
    const double tasks = result.value("tasks.submitted").value_or(0);
    if (since == kForever || tasks * kStepsOfTask < mostSteps) return 0;
    const auto lead = static_cast<Nanos>(static_cast<double>(result.end) * tasksBefore / tasks);
    Nanos round = 1;
    while (round * 10 <= lead) round *= 10;
    return std::max<Nanos>(0, since - lead) / round * round;
}

void writeVerdict(JsonWriter& json, const Scenario& scenario, const Result& result) {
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
    writeTexts(json.endArray().key("violations"), result.violations);
    json.key("objections").beginArray();
    for (const Objection& objection : result.objections) json.value(objection.message);
    writeAssumptions(json.endArray().key("assumptions"), assumptionsOf(scenario));
}

/// As the `Usage` of tools/viewer/src/run/data/types.js, for each that the run has used.
std::string usageJson(const RunView& view, Nanos end) {
    std::string text;
    JsonWriter json(text, JsonLayout::Compact);
    const auto writeMeans = [&](std::string_view key, const Gauge& gauge) {
        json.key(key).beginArray();
        for (Nanos from = 0; from < end; from += view.sliceLength()) {
            const Usage& slice =
                gauge.slices()[static_cast<std::size_t>(from / view.sliceLength())];
            writeRounded(
                json, slice.area / static_cast<double>(std::min(view.sliceLength(), end - from)));
        }
        json.endArray();
    };
    const auto write = [&](std::string_view name, std::string_view unit, const Gauge& used,
                           const CapacityView* capacity) {
        if (used.rises() == 0) return;
        json.beginObject()
            .member("name", name)
            .member("unit", unit)
            .member("sliceLength", view.sliceLength());
        writeMeans("used", used);
        if (capacity != nullptr && capacity->limit != kUnlimited) {
            json.member("limit", capacity->limit);
            writeMeans("waiting", capacity->waiting);
        }
        json.endObject();
    };
    const Scenario& scenario = view.scenario();
    json.beginArray();
    for (std::size_t at = 0; at < scenario.resources.size(); ++at) {
        const Resource& resource = scenario.resources[at];
        const std::string plural = permitNoun(resource) + "s";
        const ResourceView& permits = view.resource(at);
        write(resource.name, resource.lock ? "threads at the lock" : plural, permits.used,
              &permits);
        write("Leaked from " + resource.name, plural, permits.leaked, nullptr);
    }
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at)
        write(scenario.dependencies[at].name, "calls in flight", view.capacityOf(at).used,
              &view.capacityOf(at));
    for (std::size_t at = 0; at < scenario.pools.size(); ++at)
        write("Outside " + scenario.pools[at].name, "requests that wait", view.pool(at).outside,
              nullptr);
    write("CPUs", "CPUs", view.cpus().used, &view.cpus());
    json.endArray();
    return text;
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
    const auto rate = [](const SeriesRow& row, std::int64_t count) {
        return static_cast<double>(count) * kSecond / static_cast<double>(row.to - row.from);
    };
    column("arrivals", [&](const SeriesRow& row) { return rate(row, row.arrivals); });
    column("losses", [&](const SeriesRow& row) { return rate(row, row.losses); });
    column("timeouts", [&](const SeriesRow& row) { return rate(row, row.timeouts); });
    column("p50", [&](const SeriesRow& row) { return millis(row.latency, row.latency.p50); });
    column("p99", [&](const SeriesRow& row) { return millis(row.latency, row.latency.p99); });
    json.endObject();
}

}  // namespace

RunPage::RunPage(const Scenario& scenario, std::optional<Nanos> stepsFrom, Sink& sink,
                 int mostSteps)
    : scenario_(&scenario),
      sink_(&sink),
      branches_(scenario),
      steps_(scenario, stepsFrom ? *stepsFrom : beforeTrouble(scenario, mostSteps),
             static_cast<std::size_t>(mostSteps)),
      history_(scenario.pools.size()),
      series_(scenario, std::nullopt,
              [this](const SeriesRow& row) { history_[row.pool].push_back(row); }) {}

void RunPage::watch(const RunView& view) {
    ViewListener::watch(view);
    series_.watch(view);
}

void RunPage::finish(Nanos end) {
    series_.finish(end);
    usage_ = usageJson(view(), end);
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
    json.member("hasLoad", !scenario_->sources.empty()).key("usage").raw(usage_);
    writeVerdict(json, *scenario_, result);
    json.key("pools").beginArray();
    for (std::size_t pool = 0; pool < history_.size(); ++pool) writePool(json, pool);
    steps_.write(json.endArray().key("stepping"), result.end);
    json.endObject();
    writePage("run", result.name, text, *sink_);
}

void RunPage::writePool(JsonWriter& json, std::size_t pool) const {
    const PoolSpec& spec = scenario_->pools[pool];
    const PoolTraits traits = traitsOf(spec);
    json.beginObject()
        .member("name", spec.name)
        .member("flowchart", nameIn(kFlowchartNames, traits.flowchart));
    if (!traits.isThreadPool) json.member("summary", kindOf(spec).summary(spec));
    if (traits.carriers == 0) json.member("queue", traits.queueName);
    json.member("capacity",
                traits.queueSlots == kUnlimited ? std::nullopt : std::optional(traits.queueSlots));
    branches_.writeCounts(json.key("branches"), pool);
    writeHistory(json.key("history"), history_[pool]);
    json.endObject();
}

}  // namespace poolscope::sim
