#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/import/metrics/interval.hpp"
#include "sim/import/settings.hpp"

namespace poolscope::sim::input {

struct ScrapedLoad {
    std::string name;
    std::string pool;
    std::optional<double> rate;
    std::optional<Nanos> mean;
    std::vector<std::pair<std::string, Nanos>> percentiles;  ///< As a Timing has them.
    std::vector<std::pair<std::string, double>> held;  ///< The part of its time with each resource.
};

/// What Micrometer shows of a service. Spring's own pools have the names of its "spring" key.
struct ScrapedService {
    std::vector<PoolSettings> pools;
    std::vector<ResourceSettings> resources;
    std::vector<ScrapedLoad> loads;  ///< The web requests are first.
    std::optional<int> cpus;
    std::vector<std::string> measured;
    std::vector<std::string> guessed;  ///< Of the load.
    std::vector<std::string> guessedSettings;
    std::vector<std::string> notes;
};

/// From one or two scrapes of /actuator/prometheus. Throws InputError.
ScrapedService readScrapedService(std::span<const Scrape> scrapes);

}  // namespace poolscope::sim::input
