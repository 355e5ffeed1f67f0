#include "tools/cli/scenario_arguments.hpp"

#include <unistd.h>

#include <variant>

#include "sim/scenario/lessons/lessons.hpp"
#include "sim/scenario/spring/spring_change.hpp"

namespace poolscope::cli {

void ScenarioArguments::addTo(Command& command) {
    command.positional("FILE", file, "The scenario; - is standard input");
    addOptionsTo(command);
}

void ScenarioArguments::addOptionsTo(Command& command) {
    command.option("--seed N", seed, "Draw the load from this seed, not the scenario's")
        .repeated("--set KEY=VALUE", sets, "Change a value, such as pool.corePoolSize=8")
        .option("--load N", multiple, "Multiply every source's load, such as 3x");
}

std::vector<sim::Setting> ScenarioArguments::settings() const {
    std::vector<sim::Setting> all;
    all.reserve(sets.size() + 2);
    for (const std::string& text : sets) all.push_back(sim::parseSetting(text));
    if (!multiple.empty()) all.push_back({"load", multiple});
    if (seed) all.push_back({"seed", std::to_string(*seed)});
    return all;
}

sim::Scenario ScenarioArguments::load() const { return openScenario(file).build(settings()); }

sim::ScenarioFile openScenario(const std::string& file) {
    const bool namesLesson = file.starts_with(sim::kLessonPrefix) ||
                             (access(file.c_str(), F_OK) != 0 && sim::lessonNamed(file));
    return namesLesson ? sim::findLesson(file).open() : sim::ScenarioFile::open(file);
}

std::vector<std::string> inputsOf(const sim::Scenario& scenario) {
    std::vector<std::string> inputs{scenario.file};
    for (const sim::Source& source : scenario.sources) {
        if (const auto* log = std::get_if<sim::LogReplay>(&source.form))
            inputs.push_back(log->file);
    }
    for (std::string& file : sim::springFiles(scenario)) inputs.push_back(std::move(file));
    return inputs;
}

}  // namespace poolscope::cli
