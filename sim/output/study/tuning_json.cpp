#include "sim/output/run/result_json.hpp"
#include "sim/output/study/java_source.hpp"
#include "sim/output/study/study_json.hpp"
#include "sim/output/study/tuning_output.hpp"
#include "sim/output/study/wording.hpp"
#include "sim/study/tune/utilization.hpp"

namespace poolscope::sim {
namespace {

void writeSummary(JsonWriter& json, const Tuning& tuning, const Summary& summary) {
    writeMembers(json.beginObject(), tuning.metrics, summary);
    json.endObject();
}

void writeHeadroom(JsonWriter& json, const Headroom& headroom) {
    json.beginObject().member("percent", headroom.percent);
    writeTexts(json.key("beyond"),
               headroom.beyond ? missTexts(*headroom.beyond) : std::vector<std::string>());
    json.endObject();
}

void writeStressTest(JsonWriter& json, const StressTest& trial) {
    json.beginObject(JsonLayout::OneLine)
        .member("percent", trial.percent)
        .member("length", trial.length);
    writeMembers(json, trial.seeds);
    json.endObject();
}

void writeUtilization(JsonWriter& json, const std::vector<Utilization>& usage) {
    json.beginArray();
    for (const Utilization& each : usage) {
        json.beginObject(JsonLayout::OneLine)
            .member("subject", each.subject)
            .member("of", each.noun);
        json.member("limit", each.limit).member("utilization", each.busy / each.limit).endObject();
    }
    json.endArray();
}

void writeAnswer(JsonWriter& json, const Tuning& tuning, const Answer& answer) {
    writeSettings(json.key("best"), tuning.grid.valuesOf(answer.setting));
    json.member("java", javaSource(answer.scenario.pools));
    writeSpringChanges(json, answer.scenario, tuning.grid.valuesOf(answer.setting));
    writeUtilization(json.key("utilization"), utilizationOf(tuning, answer));
    json.key("trials").beginArray();
    for (const StressTest& trial : answer.trials) writeStressTest(json, trial);
    json.endArray();
    if (answer.headroom) writeHeadroom(json.key("headroom"), *answer.headroom);
    writeSummary(json.key("search"), tuning, answer.search);
    if (answer.confirmation) writeSummary(json.key("confirmation"), tuning, *answer.confirmation);
}

void writeMiss(JsonWriter& json, const Tuning& tuning, const Miss& miss) {
    writeSettings(json.beginObject().key("setting"), tuning.grid.valuesOf(miss.setting));
    json.member("failedIn", miss.inConfirmation ? "confirmation" : "search");
    if (miss.trial) writeStressTest(json.key("trial"), *miss.trial);
    writeTexts(json.key("reasons"), missTexts(miss.summary));
    writeMembers(json, tuning.metrics, miss.summary);
    json.endObject();
}

}  // namespace

std::string tuningJson(const Tuning& tuning) {
    std::string text;
    JsonWriter json(text);
    writeMembers(beginStudy(json).member("name", tuning.name), tuning.seeds);
    json.member("minimize", tuning.minimized).member("settings", tuning.grid.size());
    json.member("tried", tuning.tried).member("skipped", tuning.skipped);
    writeAssumptions(json.key("assumptions"), tuning.assumptions);
    if (tuning.best) {
        writeAnswer(json, tuning, *tuning.best);
        json.key("nearest").beginArray();
        for (const Miss& miss : tuning.misses) writeMiss(json, tuning, miss);
        json.endArray();
    } else {
        writeMiss(json.key("best").null().key("closest"), tuning, tuning.misses.front());
    }
    json.endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
