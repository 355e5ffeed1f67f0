#include "sim/import/metrics/scraped_requests.hpp"

#include <map>

#include "sim/import/route.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

/// Micrometer's names, and then OpenTelemetry's.
std::string routeIn(const MetricLabels& labels) {
    const std::string method = labelOf(labels, "method") + labelOf(labels, "http_request_method");
    std::string path = labelOf(labels, "uri") + labelOf(labels, "http_route");
    if (path.starts_with("/actuator")) return "";
    // Some services put each id in the label.
    if (path.starts_with('/')) path = routeOf(path);
    if (path.empty()) path = "UNKNOWN";
    return shortened(method.empty() ? path : method + " " + path);
}

}  // namespace

ScrapedRequests requestsIn(const ScrapeInterval& interval) {
    const std::string timer = interval.last().seriesOf("http_server_requests_seconds_count").empty()
                                  ? "http_server_request_duration_seconds"
                                  : "http_server_requests_seconds";
    ScrapedRequests requests;
    for (auto& [route, timing] : interval.timings(timer, routeIn)) {
        requests.calledActuator = requests.calledActuator || route.empty();
        if (route.empty() || !(timing.count > 0)) continue;
        requests.all.count += timing.count;
        requests.all.seconds += timing.seconds;
        requests.routes.push_back({route, std::move(timing)});
    }
    return requests;
}

}  // namespace poolscope::sim::input
