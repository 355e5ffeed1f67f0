#include "sim/import/metrics/scraped_service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/import/metrics/scraped_server.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

using Filter = ScrapeInterval::Filter;

bool anyLabels(const MetricLabels& /*labels*/) { return true; }

Filter labelled(const char* name, const std::string& value) {
    return [name, value](const MetricLabels& labels) { return labelOf(labels, name) == value; };
}

class ScrapeReader {
public:
    explicit ScrapeReader(std::span<const Scrape> scrapes)
        : interval_(scrapes), requests_(requestsIn(interval_)), seconds_(interval_.seconds()) {
        if (scrapes.size() > 1) service_.secondsBetween = seconds_;
        if (!seconds_)
            assume("The rates are a guess, since process_uptime_seconds is missing.");
        else if (scrapes.size() == 1)
            service_.assumesOfRequests.emplace_back(
                "The load is the mean since the process started; two scrapes from a busy time "
                "show the peak.");
    }

    ScrapedService read() {
        addWebServer(interval_, requests_, service_);
        addRoutes();
        for (const std::string& name : valuesOf("executor_pool_core_threads", "name"))
            addExecutor(name);
        if (service_.pools.empty()) failForNoPools();
        for (const std::string& name : valuesOf("hikaricp_connections_max", "pool"))
            addHikari(name);
        if (service_.resources.empty() && interval_.largest("jdbc_connections_max"))
            assume("Requests wait for no connection: only HikariCP shows how long they are held.");
        addCpus();
        if (service_.loads.empty() && requests_.calledActuator)
            service_.notes.emplace_back("only the actuator was called");
        assume("Locks, the database and other services set no limit: a scrape does not show them.");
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

    [[noreturn]] void failForNoPools() const {
        throw InputError(
            interval_.last().name +
            (requests_.calledActuator
                 ? ": only the actuator was called, so there is no load to model; take two scrapes "
                   "while the service has requests"
                 : ": there are no metrics http_server_requests_seconds, tomcat_threads or "
                   "executor_pool; save the page /actuator/prometheus of a service that has had "
                   "requests"));
    }

    void addRoutes() {
        if (requests_.routes.empty()) return;
        guessSecondsFrom(requests_.all.count);
        double known = 0;
        for (const auto& [name, timing] : requests_.routes) {
            const ScrapedLoad& load =
                addLoad(requests_.routes.size() == 1 ? "requests" : name, "tomcat", timing);
            if (load.durations && load.durations->basis == ScrapedDurations::Basis::Buckets)
                known += timing.count;
        }
        const bool hasShape = known > requests_.all.count / 2;
        describeLoad("requests", requests_.all, hasShape);
        if (!hasShape)
            service_.assumesOfRequests.emplace_back(
                "How the durations vary is a guess; the scrape has their mean, and no fine "
                "buckets (percentiles-histogram).");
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
            noteSize(service_, most.has_value(), pool.name + "'s maximum", *pool.maximumPoolSize);
            noteSize(service_, room.has_value(), pool.name + "'s queue capacity",
                     *pool.queueCapacity);
            service_.guessedSettings.push_back(pool.name +
                                               "'s keep-alive time and rejection policy");
        }
        service_.pools.push_back(pool);
        Timing tasks = executors_[label];
        if (tasks.count == 0) tasks = {interval_.gain("executor_completed_tasks_total", own)};
        if (!(tasks.count > 0)) return;
        guessSecondsFrom(tasks.count);
        const auto durations = addLoad(pool.name, pool.name, tasks).durations;
        describeLoad(pool.name, tasks,
                     durations && durations->basis == ScrapedDurations::Basis::Buckets);
        if (!durations) assume(fmt::format("The durations of {}'s tasks are a guess.", pool.name));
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
        if (!seconds_) return;
        const auto perSecond = [&](const char* metric) {
            return std::min(interval_.gain(metric, own) / *seconds_, kMostPerSecond);
        };
        const ScrapedUse use{resource.name, perSecond("hikaricp_connections_usage_seconds_sum"),
                             perSecond("hikaricp_connections_acquire_seconds_sum"),
                             perSecond("hikaricp_connections_usage_seconds_count")};
        if (interval_.gauge("hikaricp_connections_pending", own) > 0 && use.waiting == 0)
            assume(fmt::format("The durations are all work, though threads were waiting for {}.",
                               resource.name));
        if (perSecond("hikaricp_connections_timeout_total") > 0)
            assume(
                fmt::format("The load on {} is what it could serve: some waits for it timed out.",
                            resource.name));
        if (!(use.held > 0)) return;
        service_.uses.push_back(use);
        service_.measured.push_back(
            fmt::format("{} {} in use", resource.name, percentText(use.held / resource.permits)));
    }

    /// A counter covers the whole interval, and the gauge only the time since anyone last scraped.
    void addCpus() {
        const auto cpus = interval_.gauge("system_cpu_count", anyLabels);
        if (cpus) {
            service_.cpus = sizeOf(*cpus, 1);
            service_.measured.push_back(countText(*service_.cpus, "CPU"));
        }
        const double counted =
            std::max({interval_.gain("process_cpu_time_ns_total", anyLabels) / kSecond,
                      interval_.gain("process_cpu_seconds_total", anyLabels),
                      interval_.gain("jvm_cpu_time_seconds_total", anyLabels)});
        const double recent = std::min(interval_.largest("process_cpu_usage").value_or(0), 1.0);
        if (counted > 0 && interval_.seconds()) {
            service_.busyCpus = std::min(counted / *seconds_, kMostPerSecond);
        } else if (recent > 0 && cpus && interval_.seconds()) {
            service_.busyCpus = recent * *service_.cpus;
            assume("The CPUs were as busy all along as the last scrape's process_cpu_usage says.");
        } else {
            return;
        }
        service_.measured.push_back(
            cpus ? fmt::format("the CPUs {} in use",
                               percentText(*service_.busyCpus / *service_.cpus))
                 : numberText(*service_.busyCpus) + " CPUs in use");
        if (!cpus) assume("There are always CPUs to spare, since system_cpu_count is missing.");
    }

    /// With no clock, the first load gets the usual rate, and the rest keep their proportions.
    void guessSecondsFrom(double count) {
        constexpr double kUsualRate = 100;
        if (!seconds_) seconds_ = std::max(count, 1.0) / kUsualRate;
    }

    const ScrapedLoad& addLoad(const std::string& name, const std::string& pool,
                               const Timing& timing) {
        constexpr double kLeastRate = 1e-6;
        ScrapedLoad load{name, pool,
                         std::clamp(timing.count / *seconds_, kLeastRate, kMostPerSecond)};
        if (timing.seconds > 0) load.durations = durationsOf(timing, load.rate);
        return service_.loads.emplace_back(std::move(load));
    }

    void describeLoad(const std::string& name, const Timing& timing, bool hasShape) {
        if (interval_.seconds())
            service_.measured.push_back(
                fmt::format("{} at {} a second", name,
                            numberText(std::min(timing.count / *seconds_, kMostPerSecond))));
        else
            service_.guessed.push_back("the rate of " + name);
        if (!(timing.seconds > 0)) return service_.guessed.push_back("the durations of " + name);
        const double mean = std::min(timing.seconds / timing.count, kLongestScrapedSeconds);
        service_.measured.push_back(
            fmt::format("their mean duration, {}", timeText(std::llround(mean * kSecond))));
        if (!hasShape)
            service_.guessed.push_back(fmt::format("how the durations of {} vary", name));
    }

    void assume(std::string sentence) { service_.assumes.push_back(std::move(sentence)); }

    std::string unusedName(const std::string& wanted, std::string_view usual) {
        const std::string base = folded(wanted).empty() ? std::string(usual) : shortened(wanted);
        std::string name = base;
        for (int n = 2; !names_.insert(folded(name)).second; ++n)
            name = fmt::format("{}{}", base, n);
        return name;
    }

    ScrapeInterval interval_;
    ScrapedRequests requests_;
    std::optional<double> seconds_;  ///< The interval's, or a guess once there is a load.
    std::map<std::string, Timing> executors_ = interval_.timings(
        "executor_seconds", [](const MetricLabels& labels) { return labelOf(labels, "name"); });
    ScrapedService service_;
    std::set<std::string> names_{"tomcat", "jetty", "background", "requests"};
};

}  // namespace

ScrapedService readScrapedService(std::span<const Scrape> scrapes) {
    return ScrapeReader(scrapes).read();
}

}  // namespace poolscope::sim::input
