#include "sim/import/metrics/scraped_server.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

std::string sizeText(int size) { return size == kIntegerMax ? "unlimited" : countText(size); }

/// Micrometer 1.0 put no unit after a name.
std::optional<double> gaugeOf(const ScrapeInterval& interval, const std::string& metric,
                              const char* unit) {
    const auto value = interval.largest(metric + "_" + unit);
    return value ? value : interval.largest(metric);
}

bool hasMetricsOf(const Scrape& scrape, std::string_view prefix) {
    const auto found = scrape.metrics.lower_bound(prefix);
    return found != scrape.metrics.end() && found->first.starts_with(prefix);
}

PoolSettings jettyPool(const ScrapeInterval& interval, double threads, ScrapedService& service) {
    const int most = sizeOf(threads, 1);
    service.server = WebServer::Jetty;
    service.measured.push_back(fmt::format("Jetty's {} threads", sizeText(most)));
    return {"tomcat", "tomcat",
            std::min(sizeOf(interval.largest("jetty_threads_config_min").value_or(8), 0), most),
            most, 60 * kSecond};
}

PoolSettings tomcatPool(const ScrapeInterval& interval, std::optional<double> threads,
                        ScrapedService& service) {
    PoolSettings pool{"tomcat", "virtual"};
    if (!threads || *threads > 0) {
        const int most = sizeOf(threads.value_or(200), 1);
        pool = {"tomcat", "tomcat", std::min(10, most), most, 60 * kSecond};
    }
    if (!threads)
        service.guessedSettings.emplace_back("Tomcat's 200 threads");
    else if (*threads > 0)
        service.measured.push_back(
            fmt::format("Tomcat's {} threads", sizeText(*pool.maximumPoolSize)));
    else
        service.guessedSettings.emplace_back(
            "that Tomcat uses virtual threads, since it shows no maximum");
    const auto connections = gaugeOf(interval, "tomcat_connections_config_max", "connections");
    pool.maxConnections =
        connections && *connections < 0 ? kIntegerMax : sizeOf(connections.value_or(8192), 1);
    pool.acceptCount = 100;
    noteSize(service, connections.has_value(), "maxConnections", *pool.maxConnections);
    service.guessedSettings.emplace_back(
        "Tomcat's spare threads and acceptCount, as Spring's defaults");
    return pool;
}

}  // namespace

int sizeOf(double value, int least) {
    return static_cast<int>(std::clamp<double>(value, least, kIntegerMax));
}

void noteSize(ScrapedService& service, bool measured, const std::string& what, int size) {
    (measured ? service.measured : service.guessedSettings).push_back(what + " " + sizeText(size));
}

void addWebServer(const ScrapeInterval& interval, const ScrapedRequests& requests,
                  ScrapedService& service) {
    constexpr double kSlack = 1.05;  ///< A request counts in the interval in which it ends.
    const Scrape& scrape = interval.last();
    if (hasMetricsOf(scrape, "reactor_netty_http_server") && !hasMetricsOf(scrape, "tomcat_"))
        throw InputError(scrape.name +
                         ": this is a WebFlux service, which has no thread for each request, and "
                         "its event loops are not modelled");
    const auto jettys = interval.largest("jetty_threads_config_max");
    const auto threads =
        jettys ? jettys : gaugeOf(interval, "tomcat_threads_config_max", "threads");
    if (!threads && requests.routes.empty()) return;
    service.showsThreads = threads.has_value();
    service.pools.push_back(jettys ? jettyPool(interval, *jettys, service)
                                   : tomcatPool(interval, threads, service));
    const int most = service.pools[0].maximumPoolSize.value_or(kIntegerMax);
    const auto busy =
        gaugeOf(interval, jettys ? "jetty_threads_busy" : "tomcat_threads_busy", "threads");
    const double inProgress =
        interval.seconds() ? std::min(requests.all.seconds / *interval.seconds(), kMostPerSecond)
                           : 0;
    if (inProgress > kSlack * most)
        service.assumes.push_back(
            fmt::format("Each request holds a thread all along, though {} were in progress on {}: "
                        "some are async.",
                        numberText(inProgress), countText(most, "thread")));
    else if (most > 1 && busy >= most)
        service.assumes.emplace_back(
            "The load is what the server could serve: all its threads were busy, so the real load "
            "may be higher.");
}

}  // namespace poolscope::sim::input
