#pragma once

#include <vector>

#include "sim/import/metrics/scraped_service.hpp"
#include "sim/scenario/starter/draft.hpp"

/// A scrape shows how busy the connections and the CPUs were, but not for whom.
namespace poolscope::sim::input {

/// The mean rate and duration of the requests that a scrape counted.
struct ScrapedWork {
    double rate = 0;
    double seconds = 0;      ///< Without their wait for connections.
    double waitedShare = 0;  ///< That wait, as a part of their whole time.
};

/// Those of the first pool that has any.
ScrapedWork workIn(const ScrapedService& scraped);

/// Splits each of the `sources`, which has one sleep, into steps that compute, hold connections and
/// sleep, all in the same proportions: those at which a request of `meanSeconds` costs what one did
/// in the scrapes. Returns sources for what the requests are too short to account for.
std::vector<DraftSource> spreadUse(const ScrapedService& scraped, double meanSeconds,
                                   std::vector<DraftSource>& sources);

inline constexpr std::string_view kBackgroundPool = "background";

}  // namespace poolscope::sim::input
