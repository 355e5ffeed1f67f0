#include "sim/scenario/scenario_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/scenario/log/log_cache.hpp"
#include "sim/scenario/read/apply_settings.hpp"
#include "sim/scenario/read/read_scenario.hpp"
#include "sim/scenario/spring/spring_key.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

input::ConfigFiles::Reader springReader(const ScenarioFile::LogLoader& loader) {
    if (!loader) return {};
    return [loader](const std::string& path) -> std::optional<std::string> {
        try {
            return loader(path);
        } catch (const InputError&) {
            return std::nullopt;
        }
    };
}

/// A log of requests that all take as long shows no sign of a ceiling, but the pool's size does.
void addNotesOf(const LogReplay& log, const PoolSpec& pool, std::vector<std::string>& notes) {
    const auto add = [&](const std::string& note) {
        if (std::find(notes.begin(), notes.end(), note) == notes.end()) notes.push_back(note);
    };
    for (const std::string& note : log.notes) add(note);
    if (pool.kind == PoolKind::Virtual || pool.kind == PoolKind::ForkJoin) return;
    const std::string misfit = input::misfitText(log.concurrency, pool.maximumPoolSize);
    if (!misfit.empty()) add(fmt::format("{}: {}", printable(log.file), misfit));
}

std::string defaultName(const std::string& path) {
    return path == "-" ? "scenario" : std::filesystem::path(path).stem().string();
}

}  // namespace

struct ScenarioFile::Parsed {
    Parsed(std::string filePath, std::string bytes, const LogLoader& loader)
        : path(std::move(filePath)),
          file(path, std::move(bytes)),
          root(input::parseJson(file)),
          folder(std::filesystem::path(path).parent_path().string()),
          logs(folder, loader),
          spring(file, folder, springReader(loader)) {}

    std::string path;
    input::TextFile file;
    input::Json root;
    std::string folder;
    mutable input::LogCache logs;
    mutable input::SpringKey spring;
};

ScenarioFile::ScenarioFile(std::shared_ptr<const Parsed> parsed) : parsed_(std::move(parsed)) {}

ScenarioFile ScenarioFile::open(const std::string& path) {
    return fromText(readFile(path, limits::kScenarioBytes), path);
}

ScenarioFile ScenarioFile::fromText(std::string_view text, const std::string& path,
                                    const LogLoader& loader) {
    return ScenarioFile(std::make_shared<Parsed>(path, std::string(text), loader));
}

Scenario ScenarioFile::build(std::span<const Setting> given) const {
    std::vector<Setting> settings(given.begin(), given.end());
    const bool usesSpring = input::usesSpring(parsed_->root, settings);
    std::optional<input::Json> changed;
    if (usesSpring || !settings.empty()) changed = parsed_->root;
    const auto spring = usesSpring ? parsed_->spring.expand(*changed, settings) : nullptr;
    const input::Json& root = changed ? *changed : parsed_->root;
    input::Faults faults(parsed_->file, root, settings);
    if (changed) input::applySettings(*changed, settings, faults);
    if (spring) input::capSpareThreads(*changed, *spring);
    Scenario scenario = input::readScenario({&root, faults}, parsed_->logs);
    faults.throwIfAny();
    scenario.file = parsed_->path;
    if (scenario.name.empty()) scenario.name = defaultName(parsed_->path);
    scenario.spring = spring;
    if (spring) {
        scenario.notes = spring->notes;
        scenario.assumes.insert(scenario.assumes.end(), spring->assumes.begin(),
                                spring->assumes.end());
    }
    if (scenario.load != 1 && scenario.sources.empty())
        scenario.notes.emplace_back(
            "The load changes nothing here: it multiplies sources, and this scenario has none.");
    for (const Source& source : scenario.sources)
        if (const auto* log = std::get_if<LogReplay>(&source.form))
            addNotesOf(*log, scenario.pools[source.call.pool], scenario.notes);
    return scenario;
}

}  // namespace poolscope::sim
