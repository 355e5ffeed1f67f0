#include "sim/scenario/spring/spring_change.hpp"

#include <fmt/format.h>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/spring/spring_key.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {
namespace {

using BindingType = input::SpringBinding::Type;

std::optional<std::string> inSpringSyntax(BindingType type, const std::string& value) {
    if (type == BindingType::Kind && input::sameWord(value, "virtual")) return "true";
    if (type == BindingType::Kind && input::sameWord(value, "tomcat")) return "false";
    if (type == BindingType::Flag)
        return value == "true" || value == "false" ? std::optional(value) : std::nullopt;
    if (type == BindingType::Positive || type == BindingType::Count) {
        const auto size = input::parseSize(value);
        if (!size || *size < (type == BindingType::Positive ? 1 : 0)) return std::nullopt;
        return std::to_string(*size);
    }
    const Nanos time = input::parseTime(value).value;
    if (type == BindingType::Seconds && time > 0 && time % kSecond == 0)
        return fmt::format("{}s", time / kSecond);
    if (type == BindingType::Milliseconds && time >= 250 * kMillisecond && time % kMillisecond == 0)
        return std::to_string(time / kMillisecond);
    return std::nullopt;
}

std::optional<SpringChange> changeAmong(const std::vector<input::SpringBinding>& bindings,
                                        const std::string& mainPool, const Setting& setting) {
    std::string key = withPoolNamed(setting.key, mainPool);
    const auto json = input::tryParseJson(setting.value);
    std::string value = json && json->isString() ? json->text : setting.value;
    if (input::sameWord(key, "resources.db")) key += ".permits";
    const bool dropsQueue =
        input::sameWord(value, "synchronous") &&
        (input::sameWord(key, "pools.task.queue") || input::sameWord(key, "pools.task.queue.type"));
    if (dropsQueue) key = "pools.task.queue.capacity";
    for (const input::SpringBinding& binding : bindings) {
        if (!input::sameWord(binding.setting, key)) continue;
        const auto text = dropsQueue ? "0" : inSpringSyntax(binding.type, value);
        if (!text) break;
        const input::Definition& given = binding.definition;
        return SpringChange{given.key, *text, given.file, given.at.line,
                            input::shortened(given.variable)};
    }
    return std::nullopt;
}

bool isOfSpringsOwn(const std::string& key) {
    const std::string owner = key.substr(0, key.find('.', key.find('.') + 1));
    return owner == "pools.tomcat" || owner == "pools.task" || owner == "pools.scheduling" ||
           owner == "resources.db";
}

/// A setting for each single value in `json`.
void addLeaves(const std::string& key, const input::Json& json, std::vector<Setting>& leaves) {
    if (!json.isObject()) return leaves.push_back({key, json.text});
    for (const input::Json& member : json.children)
        addLeaves(key + "." + member.key, member, leaves);
}

bool isAsSpringBuildsIt(const Setting& leaf) {
    const std::string value = input::folded(leaf.value);
    return isOfSpringsOwn(leaf.key) &&
           ((leaf.key.ends_with(".rejection") && value.starts_with("abort")) ||
            (leaf.key.ends_with(".queue.type") && value.starts_with("linked")));
}

}  // namespace

std::string SpringChange::place() const {
    if (!variable.empty()) return "the variable " + variable;
    return line == 0 ? "add it to " + file : fmt::format("{}:{}", file, line);
}

std::optional<SpringChange> springChange(const Scenario& scenario, const Setting& setting) {
    if (!scenario.spring) return std::nullopt;
    return changeAmong(scenario.spring->bindings, scenario.spring->mainPool, setting);
}

SpringChanges springChanges(const Scenario& scenario, std::span<const Setting> settings) {
    SpringChanges changes;
    if (!scenario.spring) return changes;
    const SpringOrigin& origin = *scenario.spring;
    std::vector<Setting> leaves;
    bool concernsSpring = false;
    for (const Setting& setting : settings) {
        const std::string key = withPoolNamed(setting.key, origin.mainPool);
        const bool isSprings = isOfSpringsOwn(key);
        const auto json = isSprings ? input::tryParseJson(setting.value) : std::nullopt;
        if (json)
            addLeaves(key, *json, leaves);
        else if (!input::sameWord(key, "load"))
            leaves.push_back({key, setting.value});
        concernsSpring =
            concernsSpring || key.starts_with("pools.") || key.starts_with("resources.");
    }
    if (!concernsSpring) return changes;
    for (const Setting& leaf : leaves) {
        if (auto change = changeAmong(origin.bindings, origin.mainPool, leaf))
            changes.properties.push_back(std::move(*change));
        else if (auto hidden = changeAmong(origin.overridden, origin.mainPool, leaf))
            changes.hidden.push_back(std::move(*hidden));
        else if (!isAsSpringBuildsIt(leaf))
            changes.elsewhere.push_back(leaf);
    }
    return changes;
}

std::vector<std::string> springFiles(const Scenario& scenario) {
    return scenario.spring ? scenario.spring->files : std::vector<std::string>();
}

}  // namespace poolscope::sim
