#include "sim/import/recording/read_definitions.hpp"

#include <algorithm>

#include "sim/support/text.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {
namespace {

std::optional<int> recordedSize(RecordingLine& line, std::string_view key) {
    const auto size = line.number(key, 0, kIntegerMax);
    if (!size) return std::nullopt;
    return static_cast<int>(*size);
}

/// Empty for a handler that is not one of the JDK's.
std::string_view policyOfHandler(std::string_view handler) {
    if (handler == "ThreadPoolExecutor.AbortPolicy") return "abort";
    if (handler == "ThreadPoolExecutor.CallerRunsPolicy") return "callerRuns";
    if (handler == "ThreadPoolExecutor.DiscardPolicy") return "discard";
    if (handler == "ThreadPoolExecutor.DiscardOldestPolicy") return "discardOldest";
    return {};
}

/// Every member that some kind of pool has.
struct PoolLine {
    explicit PoolLine(RecordingLine& line)
        : most(std::max(1, recordedSize(line, "max").value_or(1))),
          core(std::min(most, recordedSize(line, "core").value_or(most))),
          capacity(recordedSize(line, "capacity").value_or(kIntegerMax)),
          keepAlive(line.time("keepAlive").value_or(60 * kSecond)),
          coreTimesOut(line.number("coreTimeOut", 0, 1) == 1 && keepAlive > 0),
          queue(line.text("queue").value_or("")),
          handler(line.text("rejection").value_or("ThreadPoolExecutor.AbortPolicy")),
          maxConnections(recordedSize(line, "maxConnections")),
          acceptCount(recordedSize(line, "acceptCount")) {
        if (maxConnections == 0) maxConnections.reset();
        if (!maxConnections) acceptCount.reset();
    }

    int most;
    int core;
    int capacity;
    Nanos keepAlive;
    bool coreTimesOut;
    std::string_view queue;
    std::string_view handler;
    std::optional<int> maxConnections;
    std::optional<int> acceptCount;
};

RecordedPool plainExecutor(const PoolLine& line) {
    const bool unbounded = line.capacity == kIntegerMax;
    const bool byPriority = line.queue == "PriorityBlockingQueue" && unbounded;
    if (unbounded && !byPriority && line.core == line.most && !line.coreTimesOut)
        return {{.kind = "fixed", .corePoolSize = line.core}};
    RecordedPool pool{{.corePoolSize = line.core,
                       .maximumPoolSize = line.most,
                       .keepAliveTime = line.keepAlive,
                       .allowCoreThreadTimeOut = line.coreTimesOut,
                       .queueCapacity = line.capacity}};
    if (byPriority) pool.settings.queueType = "priority";
    if (line.queue == "ArrayBlockingQueue" && line.capacity > 0 && !unbounded)
        pool.settings.queueType = "array";
    if (const std::string_view policy = policyOfHandler(line.handler); !policy.empty())
        pool.settings.rejection = policy;
    else if (!unbounded)
        pool.doubt =
            "has the rejection handler " + std::string(line.handler) + ", which is taken to throw";
    return pool;
}

RecordedPool poolOfKind(std::string_view kind, const PoolLine& line) {
    constexpr int kMostParallelism = 32'767;
    if (kind == "executor") return plainExecutor(line);
    if (kind == "scheduled") return {{.kind = "scheduled", .corePoolSize = line.core}};
    if (kind == "threadPerTask") return {{.kind = "cached"}};
    const int parallelism = std::min(line.most, kMostParallelism);
    if (kind == "forkJoin") return {{.kind = "forkJoin", .parallelism = parallelism}};
    if (kind == "forks")
        return {{.corePoolSize = line.most,
                 .maximumPoolSize = line.most,
                 .keepAliveTime = line.keepAlive,
                 .queueCapacity = 0,
                 .rejection = "callerRuns"},
                "stands for the common pool, whose callers do its work when no worker is free"};
    if (kind == "virtual")
        return {{.kind = "virtual",
                 .maxConnections = line.maxConnections,
                 .acceptCount = line.acceptCount,
                 .parallelism = parallelism}};
    if (kind == "tomcat" || kind == "jetty")
        return {{.kind = "tomcat",
                 .corePoolSize = line.core,
                 .maximumPoolSize = line.most,
                 .queueCapacity = std::max(1, line.capacity),
                 .maxConnections = line.maxConnections,
                 .acceptCount = line.acceptCount},
                kind == "jetty" ? "is Jetty's, whose queue was not seen; it is taken to grow as "
                                  "Tomcat's does"
                                : ""};
    if (kind == "unknown")
        return {{.kind = "fixed", .corePoolSize = line.most},
                "is of a kind that the agent does not know; it is taken to have just the " +
                    countText(line.most, "thread") + " that served requests"};
    return {};
}

}  // namespace

std::string recordedName(RecordingLine& line, std::string_view key) {
    const std::string_view name = trimmed(line.requiredText(key));
    return name.empty() ? "unnamed" : std::string(name);
}

RecordedPool readRecordedPool(RecordingLine& line) {
    const std::string_view kind = line.requiredText("kind");
    RecordedPool pool = poolOfKind(kind, PoolLine(line));
    if (pool.settings.kind.empty() && !pool.settings.corePoolSize)
        line.failAt("kind", "there is no kind of pool " + inQuotes(kind));
    pool.settings.name = recordedName(line, "name");
    return pool;
}

RecordedResource readRecordedResource(RecordingLine& line) {
    using Kind = RecordedResource::Kind;
    const std::string_view kind = line.requiredText("kind");
    if (kind != "connections" && kind != "lock" && kind != "semaphore")
        line.failAt("kind", "there is no kind of resource " + inQuotes(kind));
    RecordedResource resource{
        .kind = kind == "lock" ? Kind::Lock
                               : (kind == "semaphore" ? Kind::Semaphore : Kind::Connections),
        .name = recordedName(line, "name"),
        .origin = recordedName(line, kind == "connections" ? "class" : "site"),
        .many = line.number("many", 0, 1) == 1,
        .permits = recordedSize(line, "permits"),
        .timeout = line.time("timeout")};
    if (resource.permits == 0) resource.permits.reset();
    return resource;
}

RecordedPeer readRecordedPeer(RecordingLine& line) {
    return {recordedName(line, "name"), line.required("peak", 0, kIntegerMax)};
}

}  // namespace poolscope::sim::input
