#include "sim/import/metrics/scraped_service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

using Filter = ScrapeInterval::Filter;

bool anyLabels(const MetricLabels& /*labels*/) { return true; }

std::string labelOf(const MetricLabels& labels, std::string_view name) {
    const auto found = labels.find(name);
    return found == labels.end() ? "" : found->second;
}

Filter labelled(const char* name, const std::string& value) {
    return [name, value](const MetricLabels& labels) { return labelOf(labels, name) == value; };
}

int sizeOf(double value, int least) {
    return static_cast<int>(std::clamp<double>(value, least, kIntegerMax));
}
std::string sizeText(int size) { return size == kIntegerMax ? "unlimited" : countText(size); }

Nanos microsecondsOf(double seconds) {
    return std::llround(seconds > 1e-6 ? std::min(seconds, 1e6) * 1e6 : 1) * kMicrosecond;
}

class ScrapeReader {
public:
    explicit ScrapeReader(std::span<const Scrape> scrapes) : interval_(scrapes) {
        if (scrapes.size() == 1 && interval_.seconds())
            service_.notes.emplace_back(
                "one scrape gives only averages since the process started; for the peak, give two "
                "from a busy time");
    }

    ScrapedService read() {
        addTomcat();
        for (const std::string& name : valuesOf("executor_pool_core_threads", "name"))
            addExecutor(name);
        for (const std::string& name : valuesOf("hikaricp_connections_max", "pool"))
            addHikari(name);
        if (service_.pools.empty())
            throw InputError(
                interval_.last().name +
                ": there are no metrics http_server_requests_seconds, tomcat_threads or "
                "executor_pool; "
                "save the page /actuator/prometheus of a service that has had requests");
        if (const auto cpus = interval_.gauge("system_cpu_count", anyLabels)) {
            service_.cpus = sizeOf(*cpus, 1);
            service_.measured.push_back(countText(*service_.cpus, "CPU"));
        }
        return std::move(service_);
    }

private:
    [[nodiscard]] std::set<std::string> valuesOf(std::string_view metric,
                                                 std::string_view label) const {
        std::set<std::string> values;
        for (const auto& [labels, value] : interval_.last().seriesOf(metric))
            values.insert(labelOf(labels, label));
        if (values.size() >= limits::kPools)
            throw InputError(fmt::format("{}: {} is past the limit of {} pools",
                                         interval_.last().name, metric, limits::kPools));
        return values;
    }

    /// With a second connector, as for the actuator, the larger is the service's.
    [[nodiscard]] std::optional<double> largest(std::string_view metric) const {
        std::optional<double> most;
        for (const auto& [labels, value] : interval_.last().seriesOf(metric))
            most = std::max(most.value_or(value), value);
        return most;
    }

    void addTomcat() {
        const Timing requests =
            interval_.timing("http_server_requests_seconds", [](const MetricLabels& labels) {
                return !labelOf(labels, "uri").starts_with("/actuator");
            });
        const auto threads = largest("tomcat_threads_config_max_threads");
        if (!threads && requests.count == 0) return;
        PoolSettings pool{"tomcat", "virtual"};
        if (!threads || *threads > 0) {
            const int most = sizeOf(threads.value_or(200), 1);
            pool = {"tomcat", "tomcat", std::min(10, most), most, 60 * kSecond};
        }
        if (!threads)
            service_.guessedSettings.emplace_back(
                "Tomcat's 200 threads (server.tomcat.mbeanregistry.enabled=true publishes them)");
        else if (*threads > 0)
            service_.measured.push_back(
                fmt::format("Tomcat's {} threads", sizeText(*pool.maximumPoolSize)));
        else
            service_.guessedSettings.emplace_back(
                "that Tomcat uses virtual threads, since it shows no maximum");
        const auto connections = largest("tomcat_connections_config_max_connections");
        pool.maxConnections =
            connections && *connections < 0 ? kIntegerMax : sizeOf(connections.value_or(8192), 1);
        pool.acceptCount = 100;
        noteSize(connections.has_value(), "maxConnections", *pool.maxConnections);
        service_.guessedSettings.emplace_back(
            "Tomcat's spare threads and acceptCount, as Spring's defaults");
        if (const auto busy = largest("tomcat_threads_busy_threads");
            threads > 1 && busy >= threads)
            service_.notes.emplace_back(
                "all of Tomcat's threads were busy, so the rate is what it could serve, and the "
                "real load may be higher");
        service_.pools.push_back(pool);
        requestSeconds_ = requests.seconds;
        addLoad("requests", "tomcat", requests);
    }

    void addExecutor(const std::string& label) {
        const Filter own = labelled("name", label);
        const auto size = [&](std::string_view metric) { return interval_.gauge(metric, own); };
        const auto room = size("executor_queue_remaining_tasks");
        PoolSettings pool{.name = unusedName(label == "applicationTaskExecutor" ? "task"
                                             : label == "taskScheduler"         ? "scheduling"
                                                                                : label,
                                             "executor"),
                          .corePoolSize = sizeOf(*size("executor_pool_core_threads"), 0)};
        const auto most = size("executor_pool_max_threads");
        if (folded(label).find("schedul") != std::string::npos && most >= kIntegerMax &&
            room >= kIntegerMax) {
            pool.kind = "scheduled";
            service_.measured.push_back(
                fmt::format("{}'s {}", pool.name, countText(*pool.corePoolSize, "thread")));
        } else {
            pool.maximumPoolSize = sizeOf(most.value_or(0), std::max(*pool.corePoolSize, 1));
            pool.keepAliveTime = 60 * kSecond;
            pool.queueCapacity =
                sizeOf(room.value_or(kIntegerMax) + size("executor_queued_tasks").value_or(0), 0);
            service_.measured.push_back(
                fmt::format("{}'s core size {}", pool.name, *pool.corePoolSize));
            noteSize(most.has_value(), pool.name + "'s maximum", *pool.maximumPoolSize);
            noteSize(room.has_value(), pool.name + "'s queue capacity", *pool.queueCapacity);
            service_.guessedSettings.push_back(pool.name +
                                               "'s keep-alive time and rejection policy");
        }
        service_.pools.push_back(pool);
        Timing tasks = interval_.timing("executor_seconds", own);
        if (tasks.count == 0) tasks = {interval_.gain("executor_completed_tasks_total", own)};
        addLoad(pool.name, pool.name, tasks);
    }

    void addHikari(const std::string& label) {
        const Filter own = labelled("pool", label);
        const bool isOnly = interval_.last().seriesOf("hikaricp_connections_max").size() == 1;
        const ResourceSettings resource{
            unusedName(isOnly ? "db" : label, "db"),
            sizeOf(*interval_.gauge("hikaricp_connections_max", own), 1), 30 * kSecond};
        service_.resources.push_back(resource);
        service_.measured.push_back(
            fmt::format("{}'s {}", resource.name, countText(resource.permits, "connection")));
        service_.guessedSettings.push_back(resource.name + "'s timeout");
        if (interval_.gauge("hikaricp_connections_pending", own) > 0)
            service_.notes.push_back(fmt::format(
                "threads were waiting for {}, so the durations include that wait, and are too long",
                resource.name));
        const double held = interval_.gain("hikaricp_connections_usage_seconds_sum", own);
        if (!(held > 0 && requestSeconds_ > 0) || service_.loads.empty() ||
            service_.loads[0].name != "requests")
            return;
        const double part = std::min(held / requestSeconds_, 1 - heldSoFar_);
        if (!(part > 0)) return;
        heldSoFar_ += part;
        service_.loads[0].held.emplace_back(resource.name, part);
        service_.measured.push_back(fmt::format("{} in use for {} of the requests' time",
                                                resource.name, percentText(part)));
        service_.guessed.push_back(
            fmt::format("that only requests use {}, each once", resource.name));
    }

    void addLoad(const std::string& name, const std::string& pool, const Timing& timing) {
        if (!(timing.count > 0)) return;
        ScrapedLoad load{.name = name, .pool = pool, .percentiles = timing.percentiles};
        if (timing.seconds > 0) load.mean = microsecondsOf(timing.seconds / timing.count);
        if (interval_.seconds()) {
            load.rate = std::clamp(std::round(timing.count / *interval_.seconds() * 1000) / 1000,
                                   0.001, 1e6);
            service_.measured.push_back(
                fmt::format("{} at {} a second", name, numberText(*load.rate)));
        } else {
            service_.guessed.push_back(
                fmt::format("the rate of {} (process_uptime_seconds is missing)", name));
        }
        if (!load.percentiles.empty()) {
            service_.measured.push_back("the durations of " + name + ", from histogram buckets");
        } else if (load.mean) {
            service_.measured.push_back(
                fmt::format("the mean duration of {}, {}", name, timeText(*load.mean)));
            service_.guessed.push_back(fmt::format(
                "how the durations of {} vary (percentiles-histogram publishes that)", name));
        } else {
            service_.guessed.push_back("the durations of " + name);
        }
        service_.loads.push_back(std::move(load));
    }

    void noteSize(bool measured, const std::string& what, int size) {
        (measured ? service_.measured : service_.guessedSettings)
            .push_back(what + " " + sizeText(size));
    }

    std::string unusedName(const std::string& wanted, std::string_view usual) {
        const std::string base = folded(wanted).empty() ? std::string(usual) : shortened(wanted);
        std::string name = base;
        for (int n = 2; !names_.insert(folded(name)).second; ++n)
            name = fmt::format("{}{}", base, n);
        return name;
    }

    ScrapeInterval interval_;
    ScrapedService service_;
    std::set<std::string> names_{"tomcat", "requests"};
    double requestSeconds_ = 0;
    double heldSoFar_ = 0;
};

}  // namespace

ScrapedService readScrapedService(std::span<const Scrape> scrapes) {
    return ScrapeReader(scrapes).read();
}

}  // namespace poolscope::sim::input
