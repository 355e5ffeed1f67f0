#include "sim/output/study/study_json.hpp"

#include "sim/output/run/result_json.hpp"
#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/spring/spring_change.hpp"

namespace poolscope::sim {
namespace {

constexpr int kStudyVersion = 1;

void writeTree(JsonWriter& json, std::span<const MetricName> metrics,
               std::span<const Estimate> estimates, std::optional<double> Estimate::*part) {
    MetricTree tree(json);
    for (std::size_t index = 0; index < metrics.size(); ++index) {
        writeMetricValue(tree.key(metrics[index]), estimates[index].*part, metrics[index].unit);
    }
    tree.end();
}

void writeTallies(JsonWriter& json, const std::vector<FindingTally>& findings) {
    json.beginArray();
    for (const FindingTally& finding : findings) {
        writeMembers(json.beginObject(), finding.example);
        json.member("seed", finding.seed).member("runs", finding.runs).endObject();
    }
    json.endArray();
}

void writeJudgements(JsonWriter& json, const std::vector<Judgement>& judgements) {
    json.beginArray();
    for (const Judgement& judgement : judgements) {
        writeMembers(json.beginObject(JsonLayout::OneLine), judgement.worst);
        json.member("seed", judgement.seed).member("failures", judgement.failures).endObject();
    }
    json.endArray();
}

/// A user's JSON may have comments and trailing commas, so it is written anew.
void writeStrictly(JsonWriter& json, const input::Json& value) {
    if (value.isObject()) {
        json.beginObject();
        for (const input::Json& member : value.children)
            writeStrictly(json.key(member.key), member);
        json.endObject();
    } else if (value.isArray()) {
        json.beginArray();
        for (const input::Json& item : value.children) writeStrictly(json, item);
        json.endArray();
    } else if (value.isString()) {
        json.value(value.text);
    } else {
        json.raw(value.text);
    }
}

}  // namespace

JsonWriter& beginStudy(JsonWriter& json) {
    return json.beginObject().member("version", kStudyVersion);
}

void writeMembers(JsonWriter& json, Seeds seeds) {
    json.member("seed", seeds.first).member("runs", seeds.runs);
}

void writeEstimates(JsonWriter& json, std::span<const MetricName> metrics,
                    std::span<const Estimate> estimates) {
    writeTree(json.key("metrics"), metrics, estimates, &Estimate::mean);
    writeTree(json.key("ci95"), metrics, estimates, &Estimate::margin);
}

void writeMembers(JsonWriter& json, std::span<const MetricName> metrics, const Summary& summary) {
    if (summary.fault) {
        json.member("passed", false).member("error", summary.fault->message);
        return;
    }
    writeMembers(json, summary.seeds);
    writeEstimates(json.member("passed", summary.passed()), metrics, summary.estimates);
    writeTallies(json.key("findings"), summary.findings);
    writeJudgements(json.key("expectations"), summary.judgements);
    writeTexts(json.key("violations"), summary.violations);
}

void writeSpringChanges(JsonWriter& json, const Scenario& scenario,
                        std::span<const Setting> settings) {
    if (!scenario.spring) return;
    json.key("spring").beginArray();
    SpringChanges changes = springChanges(scenario, settings);
    changes.properties.insert(changes.properties.end(), changes.hidden.begin(),
                              changes.hidden.end());
    for (const SpringChange& change : changes.properties) {
        json.beginObject(JsonLayout::OneLine).member("property", change.property);
        json.member("value", change.value).member("file", change.file);
        json.member("line", change.line == 0 ? std::nullopt : std::optional(change.line));
        if (!change.variable.empty()) json.member("variable", change.variable);
        json.endObject();
    }
    json.endArray().key("notInSpring").beginArray(JsonLayout::OneLine);
    for (const Setting& each : changes.elsewhere) json.value(each.key);
    json.endArray();
}

void writeSettings(JsonWriter& json, std::span<const Setting> settings) {
    json.beginObject(JsonLayout::OneLine);
    for (const Setting& each : settings) {
        json.key(each.key);
        if (const std::optional<input::Json> value = input::tryParseJson(each.value)) {
            writeStrictly(json, *value);
        } else {
            json.value(each.value);
        }
    }
    json.endObject();
}

std::string summaryJson(const Scenario& scenario, const Summary& summary) {
    std::string text;
    JsonWriter json(text);
    writeMembers(beginStudy(json).member("name", scenario.name), metricNames(scenario), summary);
    writeHealth(json, scenario, summary.isHealthy(), summary.objections);
    json.endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
