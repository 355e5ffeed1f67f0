#include "sim/import/spring/spring_service.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/import/spring/unused_keys.hpp"
#include "sim/import/spring/values.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kFirstJavaWithVirtualThreads = 21;

class ServiceReader {
public:
    ServiceReader(const SpringRequest& request, const LoadedConfig& config, bool resized)
        : request_(&request), environment_(&config.environment), resized_(resized) {
        service_.files = config.files;
        service_.notes = config.notes;
        service_.assumes = config.assumes;
        service_.server = request.server ? *request.server : webServerIn(*environment_);
    }

    SpringService read() {
        const bool isVirtual = usesVirtualThreads();
        service_.pools = {serverPool(isVirtual), isVirtual ? virtualTaskPool() : taskPool(),
                          schedulingPool(isVirtual)};
        service_.database = hikari();
        if (!faults_.empty()) throw InputError(faults_);
        if (service_.server == WebServer::Reactive)
            std::erase_if(service_.bindings, [](const SpringBinding& binding) {
                return binding.setting.starts_with("pools.tomcat.");
            });
        for (std::string& note : notesOnUnusedKeys(*environment_, used_, isVirtual))
            service_.notes.push_back(std::move(note));
        return std::move(service_);
    }

private:
    using Type = SpringBinding::Type;

    bool usesVirtualThreads() {
        constexpr std::string_view kKey = "spring.threads.virtual.enabled";
        const bool enabled = flag(kKey, "pools.tomcat.kind", Type::Kind).value_or(false);
        service_.configured.clear();
        const bool hasThem = request_->java == 0 || request_->java >= kFirstJavaWithVirtualThreads;
        if (!hasThem) service_.bindings.clear();
        if (!enabled) return false;
        if (request_->java == 0) {
            note(
                kKey,
                R"(takes effect only on Java 21 and later, which is assumed; say which in the scenario's "spring", as in "java": 17)");
        } else if (!hasThem) {
            note(kKey, fmt::format("has no effect on Java {}: it needs 21", request_->java));
            return false;
        }
        service_.configured.insert("tomcat");
        return true;
    }

    PoolSettings serverPool(bool isVirtual) {
        const PoolSettings virtualPool{"tomcat", "virtual"};
        if (service_.server == WebServer::Undertow) return undertowThreads();
        if (service_.server == WebServer::Jetty) {
            PoolSettings pool = isVirtual ? virtualPool : jettyThreads();
            const auto most =
                integer("server.jetty.max-connections", "pools.tomcat.maxConnections");
            if (most > 0) pool.maxConnections = most;
            return pool;
        }
        PoolSettings pool = isVirtual ? virtualPool : tomcatThreads();
        pool.maxConnections =
            positive("server.tomcat.max-connections", "pools.tomcat.maxConnections").value_or(8192);
        pool.acceptCount =
            positive("server.tomcat.accept-count", "pools.tomcat.acceptCount").value_or(100);
        return pool;
    }

    /// Jetty's pool also grows before it queues.
    PoolSettings jettyThreads() {
        constexpr std::string_view kQueue = "server.jetty.threads.max-queue-capacity";
        const int most =
            positive("server.jetty.threads.max", "pools.tomcat.maximumPoolSize").value_or(200);
        const int least =
            positive("server.jetty.threads.min", "pools.tomcat.corePoolSize").value_or(8);
        const auto idle =
            wholeSeconds("server.jetty.threads.idle-timeout", "pools.tomcat.keepAliveTime");
        service_.spareThreads = least;
        auto queue = integer(kQueue, "pools.tomcat.queue.capacity");
        if (queue && *queue < 1) {
            note(kQueue, "is below 1, and is taken for a queue of one task");
            queue = 1;
        }
        return {.name = "tomcat",
                .kind = "tomcat",
                .corePoolSize = std::min(least, most),
                .maximumPoolSize = most,
                .keepAliveTime = idle > 0 ? *idle : 60 * kSecond,
                .queueCapacity = queue};
    }

    PoolSettings undertowThreads() {
        constexpr int kWorkersOfEightCpus = 64;
        const auto workers =
            positive("server.undertow.threads.worker", "pools.tomcat.maximumPoolSize");
        if (!workers)
            service_.assumes.emplace_back(
                "Undertow is taken to have 64 workers, as on eight CPUs.");
        const int size = workers.value_or(kWorkersOfEightCpus);
        return {"tomcat", "tomcat", size, size, 60 * kSecond};
    }

    /// Spring passes on only values above 0, and Tomcat caps its spare threads at its maximum.
    PoolSettings tomcatThreads() {
        const int most =
            positive("server.tomcat.threads.max", "pools.tomcat.maximumPoolSize").value_or(200);
        const int spare =
            positive("server.tomcat.threads.min-spare", "pools.tomcat.corePoolSize").value_or(10);
        service_.spareThreads = spare;
        return {.name = "tomcat",
                .kind = "tomcat",
                .corePoolSize = std::min(spare, most),
                .maximumPoolSize = most,
                .keepAliveTime = 60 * kSecond,
                .queueCapacity = positive("server.tomcat.threads.max-queue-capacity",
                                          "pools.tomcat.queue.capacity")};
    }

    /// TaskExecutionProperties has the defaults, and ThreadPoolTaskExecutor builds the pool.
    PoolSettings taskPool() {
        const auto key = [](const char* name) {
            return std::string("spring.task.execution.pool.") + name;
        };
        const int core =
            integer(key("core-size"), "pools.task.corePoolSize", Type::Count).value_or(8);
        const int most =
            integer(key("max-size"), "pools.task.maximumPoolSize").value_or(kIntegerMax);
        const int queue =
            integer(key("queue-capacity"), "pools.task.queue.capacity").value_or(kIntegerMax);
        const Nanos keepAlive =
            wholeSeconds(key("keep-alive"), "pools.task.keepAliveTime").value_or(60 * kSecond);
        const bool coreTimesOut =
            flag(key("allow-core-thread-timeout"), "pools.task.allowCoreThreadTimeOut")
                .value_or(true);
        if (core < 0) refuse(key("core-size"), "cannot be negative");
        if (keepAlive < 0 || (keepAlive == 0 && coreTimesOut))
            refuse(key("keep-alive"), "must be at least 1s, or 0s if core threads do not time out");
        if (!resized_) {
            if (most < std::max(core, 1))
                refuse(key("max-size"),
                       fmt::format("must be at least 1, and at least the core size, {}", core));
            if (queue <= 0)
                note(key("queue-capacity"),
                     "is not above 0, so Spring uses a SynchronousQueue, which holds no task");
            if (queue == kIntegerMax && most > core)
                note(key("max-size"),
                     "has no effect, because the queue is unbounded and never fills");
        }
        return {"task", "", core, most, keepAlive, coreTimesOut, std::max(queue, 0)};
    }

    PoolSettings virtualTaskPool() {
        constexpr std::string_view kKey = "spring.task.execution.simple.concurrency-limit";
        const auto limit = integer(kKey, "pools.task.concurrencyLimit");
        if (limit == 0)
            fail(kKey, "at 0, Spring refuses every task; give at least 1, or -1 for no limit");
        return {.name = "task",
                .kind = "virtual",
                .concurrencyLimit = limit > 0 ? limit : std::nullopt};
    }

    /// With virtual threads, Spring runs fixed-delay tasks on one thread and each other on its own.
    PoolSettings schedulingPool(bool isVirtual) {
        constexpr std::string_view kKey = "spring.task.scheduling.pool.size";
        const int size = isVirtual ? 1 : integer(kKey, "pools.scheduling.corePoolSize").value_or(1);
        if (size < 1) refuse(kKey, "must be at least 1");
        return {"scheduling", "scheduled", size};
    }

    ResourceSettings hikari() {
        constexpr std::string_view kSize = "spring.datasource.hikari.maximum-pool-size";
        constexpr std::string_view kTimeout = "spring.datasource.hikari.connection-timeout";
        const int size = integer(kSize, "resources.db.permits").value_or(10);
        const int timeout =
            integer(kTimeout, "resources.db.timeout", Type::Milliseconds).value_or(30'000);
        if (size < 1) refuse(kSize, "must be at least 1");
        if (timeout != 0 && timeout < 250)
            refuse(kTimeout, "must be at least 250 milliseconds, or 0 for no limit");
        return {"db", size, timeout == 0 ? std::nullopt : std::optional(timeout * kMillisecond)};
    }

    /// These two say nothing about a key that is not given.
    std::nullopt_t fail(std::string_view key, std::string_view message) {
        if (const auto given = environment_->find(key))
            addFault(fmt::format("{}: {}", given->label(), message));
        return std::nullopt;
    }

    void note(std::string_view key, std::string_view message) {
        if (const auto given = environment_->find(key))
            service_.notes.push_back(fmt::format("{} {}", given->label(), message));
    }

    void refuse(std::string_view key, std::string_view message) {
        fail(key, fmt::format("{}; Spring would not start with it", message));
    }

    void addFault(std::string_view message) {
        if (faults_.find(message) != std::string::npos) return;
        faults_.append(faults_.empty() ? "" : "\n").append(message);
    }

    std::optional<std::string> text(std::string_view key, std::string_view setting, Type type) {
        used_.names.emplace_back(key);
        std::optional<Definition> given;
        try {
            if (const auto misshapen = environment_->findMisshapen(key))
                throw InputError(misshapen->label() +
                                 ": expected one value, found a map or a list; a placeholder is "
                                 "written ${NAME}");
            given = environment_->find(key);
            if (given) given = environment_->resolved(*given);
        } catch (const InputError& error) {
            addFault(error.what());
            return std::nullopt;
        }
        bind(key, setting, type, given);
        if (!given) return std::nullopt;
        used_.places.insert(given->origin());
        used_.places.insert(given->drawsOn.begin(), given->drawsOn.end());
        return given->value;
    }

    void bind(std::string_view key, std::string_view setting, Type type,
              const std::optional<Definition>& given) {
        Definition definition =
            given.value_or(Definition{.key = std::string(key), .file = printable(request_->file)});
        definition.value.clear();
        service_.bindings.push_back({std::string(setting), type, std::move(definition)});
        setting.remove_prefix(setting.find('.') + 1);
        if (given) service_.configured.emplace(setting.substr(0, setting.find('.')));
    }

    std::optional<int> integer(std::string_view key, std::string_view setting,
                               Type type = Type::Positive) {
        const auto value = text(key, setting, type);
        if (!value) return std::nullopt;
        const auto number = parseSpringInteger(*value);
        if (number && *number >= -kIntegerMax && *number <= kIntegerMax)
            return static_cast<int>(*number);
        refuse(key, type == Type::Milliseconds
                        ? "expected a whole number of milliseconds, with no unit"
                        : "expected a whole number such as 200, and nothing after or around it");
        return std::nullopt;
    }

    std::optional<int> positive(std::string_view key, std::string_view setting) {
        const auto value = integer(key, setting);
        if (!value || *value > 0) return value;
        note(key, "is not above 0, so Spring ignores it and the default holds");
        return std::nullopt;
    }

    std::optional<bool> flag(std::string_view key, std::string_view setting,
                             Type type = Type::Flag) {
        const auto value = text(key, setting, type);
        if (!value) return std::nullopt;
        if (const auto truth = parseSpringFlag(*value)) return truth;
        return fail(key, "expected true or false");
    }

    std::optional<Nanos> wholeSeconds(std::string_view key, std::string_view setting) {
        const auto value = text(key, setting, Type::Seconds);
        if (!value) return std::nullopt;
        const auto time = parseSpringDuration(*value);
        if (!time)
            refuse(key,
                   "expected a whole number with one unit of ns, us, ms, s, m, h or d, as in 90s, "
                   "or else PT1M30S");
        if (!time || *time < 0 || *time % kSecond == 0) return time;
        note(key, fmt::format("is {}, which Spring cuts to whole seconds", exactTimeText(*time)));
        return *time / kSecond * kSecond;
    }

    const SpringRequest* request_;
    const Environment* environment_;
    bool resized_;
    UsedKeys used_;
    std::string faults_;
    SpringService service_;
};

}  // namespace

SpringService readSpringService(const SpringRequest& request, ConfigFiles& files, bool resized) {
    return ServiceReader(request, loadConfig(request, files), resized).read();
}

}  // namespace poolscope::sim::input
