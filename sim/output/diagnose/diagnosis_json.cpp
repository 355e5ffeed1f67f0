#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/output/diagnose/diagnosis_words.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/output/study/study_json.hpp"

namespace poolscope::sim {
namespace {

void writeCause(JsonWriter& json, const Cause& cause) {
    json.beginObject(JsonLayout::OneLine).member("id", cause.id).member("subject", cause.subject);
    json.member("message", cause.message).endObject();
}

void writeObservation(JsonWriter& json, const Observation& observed) {
    writeTexts(json.key("reasons"), missTexts(observed));
    writeVerdicts(json.key("expectations"), observed.result.verdicts);
    writeFindings(json.key("findings"), observed.result.findings);
    writeMetrics(json.key("metrics"), observed.result.metrics);
}

void writeExperiment(JsonWriter& json, const Scenario& scenario, const Experiment& experiment) {
    writeSettings(json.beginObject().key("set"), experiment.settings);
    json.member("cures", experiment.cures).member("title", experiment.title);
    writeSpringChanges(json, scenario, experiment.settings);
    if (experiment.cures) {
        json.key("confirmed").beginObject(JsonLayout::OneLine);
        json.member("factor", (100 + experiment.sparePercent) / 100.0);
        if (experiment.confirmation) writeMembers(json, *experiment.confirmation);
        json.endObject();
    }
    writeObservation(json, experiment.observed);
    json.endObject();
}

void writeCapacity(JsonWriter& json, const Capacity& capacity) {
    json.beginObject().member("factor", capacity.percent
                                            ? std::optional((100 + *capacity.percent) / 100.0)
                                            : std::nullopt);
    json.key("limit");
    if (capacity.limit) {
        writeCause(json, *capacity.limit);
    } else {
        json.null();
    }
    json.endObject();
}

void writeGoal(JsonWriter& json, const ServiceGoal& goal) {
    json.beginObject()
        .member("chosen", goal.origin != ServiceGoal::Origin::Expect)
        .key("expect")
        .beginArray();
    for (const Expectation& each : goal.expect)
        json.beginObject(JsonLayout::OneLine)
            .member("metric", each.metric)
            .member("expected", each.text)
            .endObject();
    json.endArray().endObject();
}

}  // namespace

std::string diagnosisJson(const Diagnosis& diagnosis) {
    std::string text;
    JsonWriter json(text);
    beginStudy(json)
        .member("name", diagnosis.scenario.name)
        .member("seed", diagnosis.scenario.seed);
    json.member("runs", diagnosis.runs).member("healthy", diagnosis.healthy);
    writeTexts(json.key("notes"), diagnosis.scenario.notes);
    writeGoal(json.key("goal"), diagnosis.goal);
    json.key("causes").beginArray();
    for (const Cause& cause : diagnosis.causes) writeCause(json, cause);
    writeTexts(json.endArray().key("waits"), diagnosis.chain);
    writeCapacity(json.key("headroom"), diagnosis.capacity);
    json.key("experiments").beginArray();
    for (const Experiment& each : diagnosis.experiments)
        writeExperiment(json, diagnosis.scenario, each);
    writeObservation(json.endArray(), diagnosis.asItIs);
    json.endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
