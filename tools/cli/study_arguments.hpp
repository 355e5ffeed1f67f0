#pragma once

#include <string>
#include <vector>

#include "sim/study/grid/variants.hpp"
#include "sim/study/runs/in_order.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/scenario_arguments.hpp"

namespace poolscope::cli {

/// --runs and --jobs, as every command that plays many runs takes them.
struct RunsArguments {
    int runs = 1;
    int jobs = sim::availableCores();

    void addTo(Command& command, const std::string& runsHelp = "Repeat over this many seeds");

    /// They show their progress until the result is destroyed, which must be before any printing.
    [[nodiscard]] sim::Workers workers() const;
};

/// --vary.
struct VaryArguments {
    std::vector<std::string> axes;

    void addTo(Command& command);

    /// Throws an InputError if nothing is varied.
    void require() const;

    [[nodiscard]] sim::Variants variantsOf(const std::string& file,
                                           const ScenarioArguments& scenario) const;
};

/// Reads "5%" or "0.05" as 0.05. Throws an InputError that names `flag`.
double parseShare(std::string_view flag, std::string_view text);

void addMetricOption(Command& command, std::vector<std::string>& metrics);

}  // namespace poolscope::cli
