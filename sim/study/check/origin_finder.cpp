#include "sim/study/check/origin_finder.hpp"

#include <algorithm>
#include <filesystem>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/read/apply_settings.hpp"
#include "sim/scenario/spring/spring_change.hpp"
#include "sim/scenario/spring/spring_key.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {
namespace {

/// "pools/../application.yml" is "application.yml", unless `pools` is a link.
std::string withoutDetours(const std::string& path) {
    const std::filesystem::path direct = std::filesystem::path(path).lexically_normal();
    std::error_code ignored;
    return std::filesystem::equivalent(path, direct, ignored) ? direct.generic_string() : path;
}

bool wasSetWithin(const input::Json& value) {
    return value.place.setting != 0 ||
           std::any_of(value.children.begin(), value.children.end(), wasSetWithin);
}

/// What a setting replaced in making `changed` of `original`, or else the value that it added to.
const input::Json& valueReplaced(const input::Json& original, const input::Json& changed) {
    if (changed.place.setting != 0) return original;
    for (std::size_t at = 0; at < original.children.size(); ++at) {
        if (at < changed.children.size() && wasSetWithin(changed.children[at]))
            return valueReplaced(original.children[at], changed.children[at]);
    }
    return original;
}

/// Under another `load`, such a key's value is not what its line says.
bool isScaledByLoad(const std::string& key) {
    return key.starts_with("sources.") &&
           (key.ends_with(".rate") || key.ends_with(".clients") || key.ends_with(".speed"));
}

/// The key that a binding has, for one that Spring's property decides under another name.
std::string boundKey(const std::string& key) {
    if (key == "resources.db") return "resources.db.permits";
    if (key == "pools.task.queue.type") return "pools.task.queue.capacity";
    return key;
}

}  // namespace

OriginFinder::OriginFinder(const Scenario& scenario, const std::vector<Setting>& fixed)
    : scenario_(&scenario), fixed_(&fixed) {
    std::error_code ignored;
    if (scenario.file == "-" || !std::filesystem::is_regular_file(scenario.file, ignored)) return;
    const auto fault = faultOf([&] {
        file_.emplace(scenario.file, readFile(scenario.file, limits::kScenarioBytes));
        root_ = input::parseJson(*file_);
    });
    if (fault) file_.reset();
}

SettingOrigin OriginFinder::originOf(const std::string& key) const {
    if (isFixed(key) || (scenario_->load != 1 && isScaledByLoad(key))) return {};
    if (!scenario_->spring) return inScenario(key);
    for (const input::SpringBinding& binding : scenario_->spring->bindings) {
        if (binding.setting != boundKey(key)) continue;
        const input::Definition& given = binding.definition;
        return {given.key, withoutDetours(given.file), given.at.line, given.variable};
    }
    return inScenario(key);
}

SettingEdit OriginFinder::editFor(const Setting& setting) const {
    if (isFixed(setting.key)) return {setting.key, setting.value, {}};
    const std::optional<SpringChange> change = springChange(*scenario_, setting);
    if (!change) return {setting.key, setting.value, inScenario(setting.key)};
    return {change->property,
            change->value,
            {change->property, withoutDetours(change->file), change->line, change->variable}};
}

bool OriginFinder::isFixed(const std::string& key) const {
    const std::string& pool =
        scenario_->spring ? scenario_->spring->mainPool : scenario_->pools.front().name;
    const std::string whole = withPoolNamed(key, pool) + '.';
    return std::any_of(fixed_->begin(), fixed_->end(), [&](const Setting& each) {
        const std::string given = withPoolNamed(each.key, pool) + '.';
        return whole.starts_with(given) || input::sameWord(whole, given);
    });
}

// The key is set in a copy of the file's tree, so that it leads just where --set would.
SettingOrigin OriginFinder::inScenario(const std::string& key) const {
    if (!file_) return {};
    const std::vector<Setting> mark{{key, "0"}};
    input::Json changed = root_;
    input::Faults ignored(*file_, changed, mark);
    input::applySettings(changed, mark, ignored);
    const input::Json& value = valueReplaced(root_, changed);
    SettingOrigin origin{.file = withoutDetours(scenario_->file)};
    if (&value == &root_) return origin;
    const std::string_view before = std::string_view(file_->text).substr(0, value.place.offset);
    origin.line = 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
    return origin;
}

}  // namespace poolscope::sim
