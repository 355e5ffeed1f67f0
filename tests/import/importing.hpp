#pragma once

#include <map>
#include <random>
#include <string>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "sim/support/text.hpp"
#include "tests/scenario/reading.hpp"

namespace poolscope::test {

/// The bytes of each file, by its path.
using Files = std::map<std::string, std::string>;

/// Each setting is "KEY=VALUE".
inline sim::Scenario scenarioWithFiles(const std::string& json, const Files& files,
                                       const std::vector<std::string>& sets = {}) {
    std::vector<sim::Setting> settings;
    settings.reserve(sets.size());
    for (const std::string& text : sets) settings.push_back(sim::parseSetting(text));
    const auto load = [&](const std::string& path) {
        if (!files.contains(path)) throw sim::InputError(path + ": no such file");
        return files.at(path);
    };
    return sim::ScenarioFile::fromText(json, "scenario.json", load).build(settings);
}

/// A scenario of eight threads and a queue of 100, with one source that has these keys too.
inline sim::Scenario replaying(const std::string& log, const std::string& keys = "") {
    return scenarioWithFiles(
        R"({"pool": {"corePoolSize": 8, "queue": {"capacity": 100}}, "sources": [{"file": "log.csv")" +
            (keys.empty() ? "" : ", " + keys) + "}]}",
        {{"log.csv", log}});
}

inline const sim::LogReplay& logIn(const sim::Scenario& scenario) {
    return std::get<sim::LogReplay>(scenario.sources[0].form);
}

/// Each row as "OFFSET+DURATION".
inline std::string rowsIn(const std::string& log, const std::string& keys = "") {
    const sim::Scenario scenario = replaying(log, keys);
    std::string text;
    for (const sim::LogRow& row : *logIn(scenario).rows)
        text += (text.empty() ? "" : " ") + sim::exactTimeText(logIn(scenario).offsetOf(row)) +
                "+" + sim::exactTimeText(row.duration);
    return text;
}

inline std::string logRefusal(const std::string& log, const std::string& keys = "") {
    INFO(log.substr(0, 300));
    return refusalOf([&] { replaying(log, keys); });
}

inline std::string notesOf(const sim::Scenario& scenario) {
    std::string text;
    for (const std::string& note : scenario.notes) text += note + "\n";
    return text;
}

/// Only the engine's own output is used, which is the same in every standard library.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    std::int64_t below(std::uint64_t bound) { return static_cast<std::int64_t>(engine_() % bound); }

    /// Between 0 and 1.
    double unit() { return (static_cast<double>(below(1U << 30)) + 0.5) / (1U << 30); }

    std::string oneOf(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }

private:
    std::mt19937_64 engine_;
};

}  // namespace poolscope::test
