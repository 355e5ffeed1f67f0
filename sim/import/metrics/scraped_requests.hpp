#pragma once

#include <string>
#include <vector>

#include "sim/import/metrics/interval.hpp"

namespace poolscope::sim::input {

struct ScrapedRoute {
    std::string name;  ///< "GET /orders/{id}".
    Timing timing;
};

struct ScrapedRequests {
    std::vector<ScrapedRoute> routes;  ///< Those that had any, without the actuator's.
    Timing all;                        ///< Only their count and sum.
    bool calledActuator = false;
};

ScrapedRequests requestsIn(const ScrapeInterval& interval);

}  // namespace poolscope::sim::input
