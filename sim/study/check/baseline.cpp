#include "sim/study/check/baseline.hpp"

#include <fmt/format.h>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/study/stored/stored_value.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/text/fault_list.hpp"

namespace poolscope::sim {
namespace {

void writeSnapshot(JsonWriter& json, const Snapshot& snapshot) {
    json.beginObject().member("seed", snapshot.seeds.first).member("runs", snapshot.seeds.runs);
    json.member("rules", snapshot.rules);
    if (snapshot.settings) {
        json.key("settings").beginObject();
        for (const auto& [key, value] : *snapshot.settings) json.member(key, value);
        json.endObject();
    }
    json.key("metrics").beginObject();
    for (const auto& [metric, value] : snapshot.values) json.member(metric, value);
    json.endObject().endObject();
}

Snapshot readSnapshot(StoredValue stored) {
    Snapshot snapshot{
        {stored["seed"].whole(), static_cast<int>(stored["runs"].whole(1, limits::kRuns))}};
    for (const StoredValue metric : stored["metrics"].members()) {
        snapshot.values.emplace_back(metric.key(), metric.numberOrNull());
    }
    snapshot.rules = stored.has("rules") ? stored["rules"].whole(1) : 1;
    if (!stored.has("settings")) return snapshot;
    snapshot.settings.emplace();
    for (const StoredValue setting : stored["settings"].members())
        (*snapshot.settings)[setting.key()] = setting.text();
    return snapshot;
}

Baseline readScenarios(StoredValue scenarios) {
    Baseline baseline;
    for (const StoredValue scenario : scenarios.members()) {
        if (!baseline.emplace(scenario.key(), readSnapshot(scenario)).second) {
            scenario.refuse("each scenario once");
        }
    }
    return baseline;
}

}  // namespace

std::string baselineText(const Baseline& baseline) {
    std::string text;
    JsonWriter json(text);
    kBaselineFormat.writeMark(json.beginObject());
    json.key("scenarios").beginObject();
    for (const auto& [path, snapshot] : baseline) writeSnapshot(json.key(path), snapshot);
    json.endObject().endObject();
    return text + '\n';
}

Baseline parseBaseline(const std::string& path, std::string text) {
    const input::TextFile file(path, std::move(text));
    if (!kBaselineFormat.marks(file.text)) {
        throw InputError(fmt::format(
            "{}: this is not a baseline; name a new file, and make one with --update", file.name));
    }
    const input::Json json = input::parseJson(file);
    try {
        const StoredValue root(json);
        kBaselineFormat.checkVersion(root, file.name);
        return readScenarios(root["scenarios"]);
    } catch (const Damage& damage) {
        input::failAt(
            file, damage.offset,
            fmt::format("{}; restore the baseline, or delete it and use --update", damage.what()));
    }
}

}  // namespace poolscope::sim
