#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "sim/import/settings.hpp"
#include "sim/import/spring/config_files.hpp"

namespace poolscope::sim::input {

/// A property that decides one value of a scenario.
struct SpringBinding {
    /// What the property can say.
    enum class Type : std::uint8_t { Positive, Count, Flag, Seconds, Milliseconds, Kind };

    std::string setting;  ///< As --set has it: "pools.tomcat.maximumPoolSize".
    Type type = Type::Positive;
    Definition definition;  ///< Without its value. On line 0 of the main file if nothing gives it.
};

/// What Spring Boot builds from its settings.
struct SpringService {
    std::vector<PoolSettings> pools;   ///< "tomcat", whatever the server; "task"; "scheduling".
    ResourceSettings database;         ///< "db".
    std::set<std::string> configured;  ///< The names of those that any property bears on.
    std::vector<SpringBinding> bindings;
    std::vector<std::string> files;
    std::vector<std::string> notes;  ///< Where Spring, or we, do not do what a key seems to say.
    std::vector<std::string> assumes;
    int spareThreads = 0;  ///< The server's, before its maximum caps them.
    WebServer server = WebServer::Tomcat;
};

/// If the task pool is to be `resized`, its sizes are not judged. Throws InputError.
SpringService readSpringService(const SpringRequest& request, ConfigFiles& files,
                                bool resized = false);

}  // namespace poolscope::sim::input
