#include <array>

#include "sim/output/run/result_json.hpp"
#include "sim/output/study/check_output.hpp"
#include "sim/output/study/study_json.hpp"
#include "sim/support/name_in.hpp"

namespace poolscope::sim {
namespace {

constexpr std::array<std::string_view, 3> kStatusNames{"passed", "failed", "error"};

void writeMoves(JsonWriter& json, const std::vector<Move>& moves) {
    json.beginArray();
    for (const Move& move : moves) {
        json.beginObject(JsonLayout::OneLine).member("metric", move.metric);
        json.member("from", move.from).member("to", move.to).endObject();
    }
    json.endArray();
}

void writeOriginMembers(JsonWriter& json, const SettingOrigin& origin) {
    if (!origin.property.empty()) json.member("property", origin.property);
    if (!origin.file.empty()) json.member("file", origin.file);
    if (origin.line > 0) json.member("line", origin.line);
    if (!origin.variable.empty()) json.member("variable", origin.variable);
}

void writeAdviceMembers(JsonWriter& json, const CheckAdvice& advice) {
    if (!advice.cause.empty()) json.member("cause", advice.cause);
    if (!advice.cure) return;
    json.key("cure").beginObject().member("title", advice.cure->title);
    writeSettings(json.key("set"), advice.cure->settings);
    json.key("edits").beginArray();
    for (const SettingEdit& edit : advice.cure->edits) {
        json.beginObject(JsonLayout::OneLine).member("name", edit.name).member("value", edit.value);
        writeOriginMembers(json, edit.origin);
        json.endObject();
    }
    writeTexts(json.endArray().key("costs"), advice.cure->costs);
    json.member("needsUpdate", advice.cure->needsUpdate).endObject();
}

void writeDrift(JsonWriter& json, const Drift& drift) {
    json.beginObject().member("new", drift.isNew).key("settings").beginArray();
    for (const SettingChange& change : drift.settings) {
        json.beginObject(JsonLayout::OneLine).member("key", change.key).member("from", change.from);
        json.member("to", change.to).member("fails", change.fails);
        writeOriginMembers(json, change.origin);
        json.endObject();
    }
    writeMoves(json.endArray().key("moved"), drift.moves);
    writeMoves(json.key("noted"), drift.byOtherRules);
    json.endObject();
}

void writeScenario(JsonWriter& json, const CheckReport& report, const CheckedScenario& scenario) {
    json.beginObject().member("file", scenario.path).member("name", scenario.name);
    json.member("status", nameIn(kStatusNames, report.statusOf(scenario)));
    writeMembers(json, scenario.metrics, scenario.summary);
    writeTexts(json.key("notes"), scenario.notes);
    writeAssumptions(json.key("assumptions"), scenario.assumptions);
    if (report.baselineUse != BaselineUse::None) writeDrift(json.key("baseline"), scenario.drift);
    writeAdviceMembers(json, scenario.advice);
    json.endObject();
}

void writeBaseline(JsonWriter& json, const CheckReport& report) {
    json.beginObject().member("file", report.baselinePath);
    json.member("updated", report.baselineUse == BaselineUse::Updated);
    writeTexts(json.key("missing"), report.missing);
    writeTexts(json.key("unchecked"), report.unchecked);
    json.endObject();
}

}  // namespace

std::string checkJson(const CheckReport& report) {
    std::string text;
    JsonWriter json(text);
    beginStudy(json)
        .member("passed", report.passed())
        .key("totals")
        .beginObject(JsonLayout::OneLine);
    for (const CheckStatus status :
         {CheckStatus::Passed, CheckStatus::Failed, CheckStatus::Error}) {
        json.member(nameIn(kStatusNames, status), report.count(status));
    }
    json.endObject();
    if (report.baselineUse != BaselineUse::None) writeBaseline(json.key("baseline"), report);
    json.key("scenarios").beginArray();
    for (const CheckedScenario& scenario : report.scenarios) writeScenario(json, report, scenario);
    json.endArray().endObject();
    return text + '\n';
}

}  // namespace poolscope::sim
