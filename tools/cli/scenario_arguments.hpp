#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "tools/cli/command_line.hpp"

namespace poolscope::cli {

/// FILE, --seed, --set and --load, as every command that plays a scenario takes them.
struct ScenarioArguments {
    std::string file;
    std::optional<std::uint64_t> seed;
    std::vector<std::string> sets;
    std::string multiple;  ///< Of the load.

    void addTo(Command& command);

    /// Just the options, for a command that takes several files.
    void addOptionsTo(Command& command);

    /// Each --set in order, and then the load and the seed.
    [[nodiscard]] std::vector<sim::Setting> settings() const;

    /// Opens FILE and builds it with settings().
    [[nodiscard]] sim::Scenario load() const;
};

/// The scenario that a FILE argument names. That is a built-in lesson for "lesson:7", and for a
/// lesson's name that is no file. Throws InputError.
sim::ScenarioFile openScenario(const std::string& file);

/// The files that a scenario was read from, its logs included, for sim::checkOutputPaths().
std::vector<std::string> inputsOf(const sim::Scenario& scenario);

}  // namespace poolscope::cli
