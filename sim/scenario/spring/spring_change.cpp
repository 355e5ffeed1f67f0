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

}  // namespace

std::string SpringChange::place() const {
    if (!variable.empty()) return "the variable " + variable;
    return line == 0 ? "add it to " + file : fmt::format("{}:{}", file, line);
}

std::optional<SpringChange> springChange(const Scenario& scenario, const Setting& setting) {
    if (!scenario.spring) return std::nullopt;
    std::string key = withPoolNamed(setting.key, scenario.spring->mainPool);
    const auto json = input::tryParseJson(setting.value);
    std::string value = json && json->isString() ? json->text : setting.value;
    if (input::sameWord(key, "resources.db")) key += ".permits";
    const bool dropsQueue =
        input::sameWord(value, "synchronous") &&
        (input::sameWord(key, "pools.task.queue") || input::sameWord(key, "pools.task.queue.type"));
    if (dropsQueue) key = "pools.task.queue.capacity";
    for (const input::SpringBinding& binding : scenario.spring->bindings) {
        if (!input::sameWord(binding.setting, key)) continue;
        const auto text = dropsQueue ? "0" : inSpringSyntax(binding.type, value);
        if (!text) break;
        const input::Definition& given = binding.definition;
        return SpringChange{given.key, *text, given.file, given.at.line,
                            input::shortened(given.variable)};
    }
    return std::nullopt;
}

std::vector<std::string> springFiles(const Scenario& scenario) {
    return scenario.spring ? scenario.spring->files : std::vector<std::string>();
}

}  // namespace poolscope::sim
