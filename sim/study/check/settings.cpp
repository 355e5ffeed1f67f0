#include "sim/study/check/settings.hpp"

#include <fmt/format.h>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "sim/study/stored/stored_value.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {
namespace {

using input::Json;

constexpr std::size_t kMostItemsListed = 50;

std::string briefText(const Json& value) {
    if (!value.isArray() && !value.isObject()) return value.text;
    std::string text;
    for (const Json& child : value.children)
        text += (text.empty() ? "" : ", ") + (value.isObject() ? child.key + ": " : "") +
                briefText(child);
    return "[" + text + "]";
}

void flatten(const Json& value, const std::string& key, SettingValues& values) {
    if (value.isObject()) {
        for (const Json& member : value.children) {
            if (member.key != "name" || !key.starts_with("sources."))
                flatten(member, key.empty() ? member.key : key + "." + member.key, values);
        }
    } else if (value.children.size() > kMostItemsListed) {
        values[key] = fmt::format("{} items ({:08x})", value.children.size(),
                                  Random(0).branch(briefText(value)).next() >> 32);
    } else if (value.children.empty() || !value.children.front().isObject()) {
        values[key] = briefText(value);
    } else {
        for (std::size_t at = 0; at < value.children.size(); ++at) {
            const Json& item = value.children[at];
            const std::string name =
                key == "sources" ? StoredValue(item)["name"].text() : std::to_string(at);
            flatten(item, fmt::format("{}.{}", key, name), values);
        }
    }
}

}  // namespace

SettingValues settingValuesOf(const Scenario& scenario) {
    Scenario essence = scenario;
    essence.name = essence.description = "";
    essence.seed = 1;
    essence.expect.clear();
    essence.assumes.clear();
    SettingValues values;
    if (const auto json = input::tryParseJson(writeScenario(essence, PoolKeys::Main)))
        flatten(*json, "", values);
    for (const Source& source : scenario.sources) values.erase("sources." + source.name + ".file");
    return values;
}

bool setsUpService(std::string_view key) {
    return key.starts_with("pool.") || key.starts_with("pools.") || key.starts_with("resources.") ||
           key.starts_with("machine.");
}

}  // namespace poolscope::sim
