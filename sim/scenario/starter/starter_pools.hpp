#pragma once

#include <string>
#include <vector>

#include "sim/import/metrics/scraped_service.hpp"
#include "sim/scenario/starter/draft.hpp"
#include "sim/scenario/starter/starter.hpp"

namespace poolscope::sim::input {

struct DraftedPools {
    std::string main;          ///< The one that gets the load, or empty if that is the default.
    bool hasDatabase = false;  ///< Spring's settings configure HikariCP.
    std::string server = "tomcat";  ///< The name of the web server's pool.
    std::optional<int> threads;     ///< The most that the main pool has, if it has a limit.
};

/// Fills in the draft's pools, resources and "spring" key, and what they assume. Throws InputError.
DraftedPools draftPools(const Starter& starter, const ScrapedService& scraped, Draft& draft,
                        std::vector<std::string>& notes);

}  // namespace poolscope::sim::input
