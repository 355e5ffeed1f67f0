#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/import/settings.hpp"
#include "sim/import/spring/config_files.hpp"

namespace poolscope::sim::input {

struct DraftSource {
    std::string name = "requests";
    std::string pool;  ///< Empty for the default one.

    std::string log;  ///< If there is none, requests come at the rate.
    LogFormat format;
    double rate = 0;

    /// Unless the log has durations: a distribution's name, and its times.
    std::string_view distribution;
    std::vector<std::pair<std::string, Nanos>> times;
    std::vector<std::pair<std::string, double>> held;  ///< The part of its time with each resource.
};

/// A scenario as people would write it: it refers to their files, and spells out the usual keys.
struct Draft {
    std::string description;
    std::optional<SpringRequest> spring;
    std::vector<PoolSettings> pools;
    std::vector<ResourceSettings> resources;
    std::optional<int> cpus;
    std::vector<DraftSource> sources;
    Nanos length = 0;  ///< Of the sources that have a rate.
    std::vector<std::pair<std::string, std::string>> expect;
};

std::string writeDraft(const Draft& draft);

}  // namespace poolscope::sim::input
