#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/import/metrics/durations.hpp"
#include "sim/import/settings.hpp"
#include "sim/import/spring/web_server.hpp"

namespace poolscope::sim::input {

/// The requests of one route, or the tasks of one executor.
struct ScrapedLoad {
    std::string name;
    std::string pool;
    double rate = 0;
    std::optional<ScrapedDurations> durations;
};

/// A pool of connections, on average.
struct ScrapedUse {
    std::string resource;
    double held = 0;
    double waiting = 0;  ///< Threads that waited for one.
    double takenPerSecond = 0;
};

/// What Micrometer shows of a service. Spring's own pools have the names of its "spring" key.
struct ScrapedService {
    WebServer server = WebServer::Tomcat;
    bool showsThreads = false;  ///< The server's maximum is no guess.
    std::vector<PoolSettings> pools;
    std::vector<ResourceSettings> resources;
    std::vector<ScrapedLoad> loads;  ///< The web requests are first.
    std::vector<ScrapedUse> uses;
    std::optional<int> cpus;
    std::optional<double> busyCpus;
    std::optional<double> secondsBetween;  ///< If there are two scrapes.
    std::vector<std::string> measured;
    std::vector<std::string> guessed;  ///< Of the load.
    std::vector<std::string> guessedSettings;
    std::vector<std::string> notes;
    std::vector<std::string> assumes;
    std::vector<std::string> assumesOfRequests;  ///< These do not hold if a log gives them.
};

/// From one or two scrapes of /actuator/prometheus. Throws InputError.
ScrapedService readScrapedService(std::span<const Scrape> scrapes);

}  // namespace poolscope::sim::input
