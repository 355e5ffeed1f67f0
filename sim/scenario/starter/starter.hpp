#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/import/spring/config_files.hpp"

namespace poolscope::sim {

/// The little that it takes to start a scenario. What is left out gets a plausible value.
struct Starter {
    input::SpringRequest spring;       ///< If it has a file.
    std::string pool;                  ///< The one of Spring's that gets the load.
    std::vector<std::string> metrics;  ///< The paths of up to two scrapes.
    std::string log;
    LogFormat logFormat;

    std::optional<int> corePoolSize;
    std::optional<int> maximumPoolSize;
    std::optional<int> queueCapacity;  ///< 0 for a synchronous queue.
    std::optional<double> rate;
    std::optional<Nanos> p50;
    std::optional<Nanos> p99;
    std::vector<std::pair<std::string, std::string>> expect;  ///< Metrics and their bounds.

    std::string output = "-";  ///< Where it will be saved. It refers to files from there.
};

struct StarterScenario {
    std::string text;
    std::vector<std::string> notes;  ///< What was read, measured and guessed.
};

/// A scenario that runs. Throws InputError.
StarterScenario starterScenario(const Starter& starter);

}  // namespace poolscope::sim
