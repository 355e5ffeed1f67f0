#pragma once

#include <string>

#include "sim/import/metrics/scraped_requests.hpp"
#include "sim/import/metrics/scraped_service.hpp"

namespace poolscope::sim::input {

inline constexpr double kMostPerSecond = 1e6;

/// Adds the pool of the web server, if the scrapes show one. Throws InputError.
void addWebServer(const ScrapeInterval& interval, const ScrapedRequests& requests,
                  ScrapedService& service);

/// A gauge as a Java int.
int sizeOf(double value, int least);

/// Lists a size as measured, or as guessed.
void noteSize(ScrapedService& service, bool measured, const std::string& what, int size);

}  // namespace poolscope::sim::input
