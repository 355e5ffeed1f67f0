#include "sim/events/event_names.hpp"
#include "sim/output/explore/exploration_report.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/support/json_writer.hpp"

namespace poolscope::sim {
namespace {

void writeMethod(JsonWriter& json, const Exploration& exploration) {
    json.key("method").beginObject();
    json.member("searched", exploration.searched)
        .member("random", exploration.random)
        .member("pct", exploration.priority);
    json.member("completeUpToPreemptions", exploration.reach.completeUpTo)
        .member("exhaustive", exploration.reach.exhaustive)
        .endObject();
}

void writeWitness(JsonWriter& json, const Witnessed& witnessed) {
    json.member("count", witnessed.count)
        .member("schedule", witnessed.token)
        .member("preemptions", witnessed.effort.preemptions);
}

void writeOutcome(JsonWriter& json, const Outcome& outcome) {
    writeWitness(json.beginObject(), outcome);
    json.member("ordinary", outcome.ordinary).key("changed").beginArray();
    for (const TaskOutcome& task : outcome.changed) {
        json.beginObject(JsonLayout::OneLine)
            .member("task", task.id)
            .member("fate", nameOf(task.fate))
            .member("onCaller", task.ranOnCaller)
            .endObject();
    }
    json.endArray().key("absent").beginArray(JsonLayout::OneLine);
    for (const std::string& id : outcome.absent) json.value(id);
    writeMetrics(json.endArray().key("metrics"), outcome.result.metrics);
    writeFindings(json.key("findings"), outcome.result.findings);
    json.endObject();
}

void writeFailure(JsonWriter& json, const Failure& failure, const ReplayCommand& replay) {
    json.beginObject().member("kind", failure.expectation ? "expectation" : "invariant");
    if (failure.expectation)
        json.member("metric", failure.result.verdicts[*failure.expectation].expectation.metric);
    writeWitness(json, failure);
    json.member("replay", rerunCommand(failure, replay));
    writeTexts(json.key("violations"), failure.result.violations);
    writeVerdicts(json.key("expectations"), failure.result.verdicts);
    json.endObject();
}

}  // namespace

std::string explorationJson(const Exploration& exploration, const ReplayCommand& replay) {
    std::string text;
    JsonWriter json(text);
    json.beginObject()
        .member("version", 1)
        .member("name", exploration.name)
        .member("seed", exploration.seed);
    json.member("passed", exploration.failures.empty())
        .member("schedules", exploration.schedules());
    writeMethod(json, exploration);
    json.member("violations", exploration.violations)
        .member("unmetExpectations", exploration.unmet)
        .key("outcomes")
        .beginArray();
    for (const Outcome& outcome : exploration.outcomes) writeOutcome(json, outcome);
    json.endArray().key("failures").beginArray();
    for (const Failure& failure : exploration.failures) writeFailure(json, failure, replay);
    json.endArray().endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
