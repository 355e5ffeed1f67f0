#include "sim/output/run/result_json.hpp"

#include <algorithm>
#include <cmath>

#include "sim/scenario/names.hpp"

namespace poolscope::sim {
namespace {

constexpr int kResultVersion = 1;

/// The objects around a metric. A member is one of them even if its name holds dots.
std::vector<std::string_view> parentsOf(const MetricName& name) {
    std::vector<std::string_view> parents;
    if (!name.window.empty()) parents = {"windows", name.window};
    if (!name.group.empty()) parents.insert(parents.end(), {name.group, name.member});
    std::string_view leaf = name.leaf;
    for (std::size_t dot = leaf.find('.'); dot != std::string_view::npos; dot = leaf.find('.')) {
        parents.push_back(leaf.substr(0, dot));
        leaf.remove_prefix(dot + 1);
    }
    return parents;
}

template <class Item>
void writeObjects(JsonWriter& json, std::span<const Item> items, JsonLayout layout) {
    json.beginArray();
    for (const Item& item : items) {
        writeMembers(json.beginObject(layout), item);
        json.endObject();
    }
    json.endArray();
}

/// In milliseconds, summed over the tasks. Only what was waited for is named.
void writeTimeSpent(JsonWriter& json, const Scenario& scenario, const TimeSpent& spent) {
    const auto millis = [](double nanos) { return std::round(nanos) / kMillisecond; };
    const auto writeWaits = [&](std::string_view key, const std::vector<double>& times,
                                const auto& subjects) {
        json.key(key).beginObject(JsonLayout::OneLine);
        for (std::size_t at = 0; at < times.size(); ++at) {
            if (times[at] > 0) json.member(subjects[at].name, millis(times[at]));
        }
        json.endObject();
    };
    json.beginObject()
        .member("total", millis(spent.total()))
        .member("queued", millis(spent.queued));
    json.member("outside", millis(spent.outside)).member("working", millis(spent.working));
    json.member("cpus", millis(spent.cpus)).member("carrier", millis(spent.carrier));
    writeWaits("resources", spent.resources, scenario.resources);
    writeWaits("dependencies", spent.dependencies, scenario.dependencies);
    writeWaits("sharing", spent.sharing, scenario.dependencies);
    writeWaits("tasks", spent.tasks, scenario.pools);
    writeWaits("room", spent.room, scenario.pools);
    json.endObject();
}

}  // namespace

JsonWriter& MetricTree::key(const MetricName& name) {
    std::vector<std::string_view> parents = parentsOf(name);
    const auto shared = std::mismatch(open_.begin(), open_.end(), parents.begin(), parents.end());
    closeDownTo(static_cast<std::size_t>(shared.first - open_.begin()));
    std::for_each(shared.second, parents.end(),
                  [this](std::string_view parent) { json_->key(parent).beginObject(); });
    open_ = std::move(parents);
    return json_->key(name.leaf.substr(name.leaf.rfind('.') + 1));
}

void MetricTree::end() {
    closeDownTo(0);
    json_->endObject();
}

void MetricTree::closeDownTo(std::size_t depth) {
    for (; open_.size() > depth; open_.pop_back()) json_->endObject();
}

void writeTexts(JsonWriter& json, std::span<const std::string> texts) {
    json.beginArray();
    for (const std::string& text : texts) json.value(text);
    json.endArray();
}

void writeMetricValue(JsonWriter& json, std::optional<double> value, Unit unit) {
    constexpr double kLargestExact = 0x1p53;
    if (unit == Unit::Count && value && *value == std::floor(*value) &&
        std::abs(*value) <= kLargestExact) {
        json.value(std::llround(*value));
    } else {
        json.value(value);
    }
}

void writeMetrics(JsonWriter& json, std::span<const Metric> metrics) {
    MetricTree tree(json);
    for (const Metric& metric : metrics) {
        writeMetricValue(tree.key(metric.name), metric.value, metric.name.unit);
    }
    tree.end();
}

void writeMembers(JsonWriter& json, const Finding& finding) {
    json.member("id", nameOf(finding.id))
        .member("severity", nameOf(finding.severity))
        .member("subject", finding.subject)
        .member("message", finding.message)
        .member("hint", finding.hint);
}

void writeMembers(JsonWriter& json, const Verdict& verdict) {
    const Expectation& expectation = verdict.expectation;
    json.member("metric", expectation.metric).member("expected", expectation.text);
    json.member("relation", nameOf(expectation.relation));
    writeMetricValue(json.key("bound"), expectation.bound, verdict.unit);
    writeMetricValue(json.key("actual"), verdict.actual, verdict.unit);
    json.member("passed", verdict.passed);
    if (verdict.reason.empty()) return;
    const bool finite = verdict.judged && std::isfinite(*verdict.judged);
    writeMetricValue(json.key("judged"), finite ? verdict.judged : std::nullopt, verdict.unit);
    json.member("reason", verdict.reason);
}

void writeFindings(JsonWriter& json, std::span<const Finding> findings) {
    writeObjects(json, findings, JsonLayout::Pretty);
}

void writeVerdicts(JsonWriter& json, std::span<const Verdict> verdicts) {
    writeObjects(json, verdicts, JsonLayout::OneLine);
}

void writeAssumptions(JsonWriter& json, std::span<const Assumption> assumptions) {
    json.beginArray();
    for (const Assumption& each : assumptions) {
        json.beginObject(JsonLayout::OneLine).member("id", each.id).member("subject", each.subject);
        json.member("message", each.message).endObject();
    }
    json.endArray();
}

void writeHealth(JsonWriter& json, const Scenario& scenario, bool healthy,
                 std::span<const Objection> objections) {
    // With no goal and nothing against it, only diagnose can tell.
    const bool canTell = setsGoal(scenario) || !objections.empty();
    json.member("healthy", canTell ? std::optional(healthy) : std::nullopt);
    json.key("objections").beginArray();
    for (const Objection& objection : objections) json.value(objection.message);
    writeAssumptions(json.endArray().key("assumptions"), assumptionsOf(scenario));
}

std::string resultJson(const Scenario& scenario, const Result& result) {
    std::string text;
    JsonWriter json(text);
    json.beginObject().member("version", kResultVersion);
    json.member("name", result.name).member("seed", result.seed).member("passed", result.passed());
    writeHealth(json, scenario, result.isHealthy(), result.objections);
    writeMetrics(json.key("metrics"), result.metrics);
    writeFindings(json.key("findings"), result.findings);
    writeVerdicts(json.key("expectations"), result.verdicts);
    writeTexts(json.key("violations"), result.violations);
    writeTimeSpent(json.key("timeSpent").beginObject().key("requests"), scenario,
                   result.timeSpent.requests);
    json.key("pools").beginObject();
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool)
        writeTimeSpent(json.key(scenario.pools[pool].name), scenario, result.timeSpent.pools[pool]);
    writeTexts(json.endObject().endObject().key("notes"), scenario.notes);
    json.key("logs").beginObject();
    for (const Source& source : scenario.sources) {
        if (const auto* log = std::get_if<LogReplay>(&source.form))
            json.member(source.name, log->summary);
    }
    json.endObject().endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
