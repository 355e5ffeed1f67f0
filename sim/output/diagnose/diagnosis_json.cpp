#include <cmath>

#include "sim/output/diagnose/diagnosis_output.hpp"
#include "sim/output/diagnose/diagnosis_words.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/output/study/study_json.hpp"

namespace poolscope::sim {
namespace {

void writeCause(JsonWriter& json, const NamedCause& cause) {
    json.beginObject(JsonLayout::OneLine).member("id", cause.id).member("subject", cause.subject);
    json.member("message", cause.message).endObject();
}

void writeLimit(JsonWriter& json, const std::optional<ServiceHeadroom>& headroom) {
    json.key("limit");
    if (headroom && headroom->limit) {
        writeCause(json, *headroom->limit);
    } else {
        json.null();
    }
}

std::optional<double> multipleOf(const std::optional<ServiceHeadroom>& headroom) {
    return headroom ? std::optional(factorOf(headroom->percent)) : std::nullopt;
}

void writeObservation(JsonWriter& json, const Observation& observed,
                      const std::vector<std::string>& reasons) {
    writeTexts(json.key("reasons"), reasons);
    writeVerdicts(json.key("expectations"), observed.result.verdicts);
    writeFindings(json.key("findings"), observed.result.findings);
    writeMetrics(json.key("metrics"), observed.result.metrics);
}

void writeExperiment(JsonWriter& json, const Scenario& scenario, const Experiment& experiment) {
    writeSettings(json.beginObject().key("set"), experiment.settings);
    json.member("cures", experiment.cures).member("title", experiment.title);
    json.member("needs", nameOf(experiment.needs)).member("closest", experiment.isClosest);
    writeTexts(json.key("costs"), experiment.costs);
    writeSpringChanges(json, scenario, experiment.settings);
    if (experiment.cures) {
        json.key("confirmed").beginObject(JsonLayout::OneLine);
        json.member("factor", factorOf(experiment.sparePercent));
        if (experiment.confirmation) writeMembers(json, *experiment.confirmation);
        json.member("length", std::round(10 * experiment.length) / 10).endObject();
        writeLimit(json.member("headroom", multipleOf(experiment.headroom)), experiment.headroom);
    }
    writeObservation(json, experiment.observed, missTexts(experiment));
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
    json.endArray().key("outOfReach").beginArray();
    for (const OutOfReach& each : goal.outOfReach) {
        json.beginObject(JsonLayout::OneLine).member("metric", each.expectation.metric);
        json.member("expected", each.expectation.text).member("reason", each.reason).endObject();
    }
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
    json.member("meetsGoal", diagnosis.meetsGoal());
    writeAssumptions(json.key("assumptions"), diagnosis.assumptions);
    writeTexts(json.key("notes"), diagnosis.scenario.notes);
    writeGoal(json.key("goal"), diagnosis.goal);
    json.key("causes").beginArray();
    for (const NamedCause& cause : diagnosis.causes) writeCause(json, cause);
    writeTexts(json.endArray().key("waits"), diagnosis.chain);
    json.key("headroom").beginObject().member("factor", multipleOf(diagnosis.headroom));
    writeLimit(json, diagnosis.headroom);
    json.member("threadsOnly", modelsOnlyThreads(diagnosis.scenario)).endObject();
    json.member("possibleDeadlock", diagnosis.possibleDeadlock.empty()
                                        ? std::nullopt
                                        : std::optional(diagnosis.possibleDeadlock));
    json.key("experiments").beginArray();
    for (const Experiment& each : diagnosis.experiments)
        writeExperiment(json, diagnosis.scenario, each);
    writeObservation(json.endArray(), diagnosis.asItIs, missTexts(diagnosis));
    json.endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
