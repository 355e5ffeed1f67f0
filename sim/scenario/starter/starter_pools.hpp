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
};

/// Fills in the draft's pools, resources and "spring" key. Throws InputError.
DraftedPools draftPools(const Starter& starter, const ScrapedService& scraped, Draft& draft,
                        std::vector<std::string>& notes);

}  // namespace poolscope::sim::input
