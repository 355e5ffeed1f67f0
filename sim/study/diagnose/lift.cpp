#include "sim/study/diagnose/lift.hpp"

#include <algorithm>

#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {
namespace {

using Kind = Cause::Kind;

// As good as unlimited, yet an experiment that uses them all up stays cheap.
constexpr int kAmpleThreads = 20'000;
constexpr int kAmpleCarriers = 4096;
constexpr int kAmpleTimerThreads = 256;
constexpr int kAmpleQueue = 1'000'000;

bool shutsDown(Verb verb) {
    return verb == Verb::Shutdown || verb == Verb::ShutdownNow || verb == Verb::Close;
}

bool resizes(Verb verb) {
    return verb == Verb::SetCorePoolSize || verb == Verb::SetMaximumPoolSize;
}

/// They become calls that do nothing, so that every other step keeps its place and its draws.
void disarmCalls(Scenario& scenario, std::size_t pool, bool (*matches)(Verb)) {
    forEachCall(scenario, [&](Call& call) {
        if (call.pool == pool && matches(call.verb)) call.verb = Verb::Stats;
    });
}

void liftThreads(PoolSpec& pool) {
    const PoolTraits traits = traitsOf(pool);
    const int ample = std::max(kAmpleThreads, std::min(traits.threadLimit, kUnlimited / 4) * 4);
    if (traits.timed) {
        pool.corePoolSize = std::max(kAmpleTimerThreads, 4 * std::min(pool.corePoolSize, 10'000));
        pool.maximumPoolSize = kUnlimited;
    } else if (traits.carriers > 0) {
        pool.concurrencyLimit = kUnlimited;
    } else if (traits.takesConnector) {
        pool.maximumPoolSize = ample;
    } else {
        // It makes only the threads that it needs, where a huge core size would make them all.
        PoolSpec cached = defaultPool(PoolKind::Cached, 0);
        cached.name = pool.name;
        cached.maximumPoolSize = ample;
        pool = std::move(cached);
    }
}

/// With `isWhole`, it answers at once. Otherwise it only has no outage.
void liftDependency(Scenario& scenario, std::size_t at, bool isWhole) {
    Dependency& dependency = scenario.dependencies[at];
    dependency.outages.clear();
    if (isWhole) dependency = {.name = dependency.name};
    forEachCall(scenario, [&](Call& call) {
        if (call.verb != Verb::Call || call.dependency != at) return;
        call.drawn.resize(isWhole ? 0 : std::min<std::size_t>(call.drawn.size(), 1));
        if (isWhole) call.latency.reset();
    });
}

void lift(Scenario& scenario, Cause cause) {
    const std::size_t at = cause.index;
    switch (cause.kind) {
        case Kind::Shutdown:
            return disarmCalls(scenario, at, shutsDown);
        case Kind::Leak:
            return forEachCall(scenario, [at](Call& call) {
                if (call.resource == at) call.leakRate = 0;
            });
        case Kind::CallerRuns:
            scenario.pools[at].rejection = Rejection::Block;
            return;
        case Kind::CoreTimeout:
            scenario.pools[at].allowCoreThreadTimeOut = false;
            return;
        case Kind::Retries:
            scenario.sources[at].retry.attempts = 1;
            return;
        case Kind::Outage:
        case Kind::Dependency:
            return liftDependency(scenario, at, cause.kind == Kind::Dependency);
        case Kind::Pinning:
            return forEachCall(scenario, [at](Call& call) {
                if (call.pool == at) call.pinned = false;
            });
        case Kind::Timeout:
        case Kind::Work:
            return;  // These are the load itself.
        case Kind::Queue:
            if (traitsOf(scenario.pools[at]).canSetQueueCapacity)
                scenario.pools[at].queue.capacity = kAmpleQueue;
            return;
        case Kind::Resource:
        case Kind::Lock:
            scenario.resources[at].permits = kUnlimited;
            scenario.resources[at].lock = false;
            return;
        case Kind::Cpus:
            scenario.machine.cpus = kUnlimited;
            return;
        case Kind::Capacity:
            scenario.dependencies[at].capacity = kUnlimited;
            scenario.dependencies[at].contention = 0;
            return;
        case Kind::Carriers:
            scenario.pools[at].parallelism = kAmpleCarriers;
            return;
        case Kind::Connector:
            scenario.pools[at].maxConnections = scenario.pools[at].acceptCount = kUnlimited;
            return;
        case Kind::MachineThreads:
            scenario.machine.maxThreads = kUnlimited;
            return;
        case Kind::Threads:
        case Kind::CoreSize:
        case Kind::OwnPool:
        case Kind::LongTasks:
        case Kind::Spares:
            disarmCalls(scenario, at, resizes);
            return liftThreads(scenario.pools[at]);
    }
}

bool anyPool(const Result& result, const std::function<double(const TimeSpent&)>& part) {
    const std::vector<TimeSpent>& pools = result.timeSpent.pools;
    return std::any_of(pools.begin(), pools.end(),
                       [&](const auto& time) { return part(time) > 0; });
}

bool overflowed(const Scenario& scenario, const Result& result, std::size_t pool) {
    double tasks = 0;
    for (const char* leaf : {"tasks.rejected", "tasks.discarded", "tasks.callerRan"})
        tasks += valueOf(result, "pools", scenario.pools[pool].name, leaf);
    return tasks > 0 || anyPool(result, [pool](const TimeSpent& time) { return time.room[pool]; });
}

bool isReported(const Result& result, Cause cause) {
    return std::any_of(result.findings.begin(), result.findings.end(),
                       [cause](const Finding& finding) { return finding.cause == cause; });
}

bool wasMet(const Scenario& scenario, const Result& result, Cause limit) {
    const std::size_t at = limit.index;
    switch (limit.kind) {
        case Kind::Shutdown:
        case Kind::Retries:
        case Kind::Outage:
        case Kind::Dependency:
        case Kind::Timeout:
        case Kind::Work:
        case Kind::MachineThreads:
            break;
        case Kind::Leak:
        case Kind::CallerRuns:
        case Kind::CoreTimeout:
            return isReported(result, limit);
        case Kind::Queue:
            return overflowed(scenario, result, at);
        case Kind::Resource:
        case Kind::Lock:
            return valueOf(result, "resources", scenario.resources[at].name, "timeouts") > 0 ||
                   anyPool(result, [at](const TimeSpent& time) { return time.resources[at]; });
        case Kind::Cpus:
            return anyPool(result, [](const TimeSpent& time) { return time.cpus; });
        case Kind::Capacity:
            return result.demand.calls[at].peak > scenario.dependencies[at].capacity;
        case Kind::Pinning:
        case Kind::Carriers:
            return result.timeSpent.pools[at].lost() > 0;
        case Kind::Connector:
            return result.timeSpent.pools[at].outside > 0 || overflowed(scenario, result, at);
        case Kind::Threads:
        case Kind::CoreSize:
        case Kind::OwnPool:
        case Kind::LongTasks:
        case Kind::Spares:
            return result.timeSpent.pools[at].queued > 0 || overflowed(scenario, result, at) ||
                   hasFinding(result, FindingId::Stranded) ||
                   isReported(result, {Kind::Spares, at});
    }
    return true;
}

}  // namespace

Causes allLimits(const Scenario& scenario) {
    Causes limits;
    const auto add = [&](bool exists, Kind kind, std::size_t index = 0) {
        if (exists) limits.push_back({kind, index});
    };
    forEachCall(scenario, [&](const Call& call) {
        const bool hasCarriers = call.pinned && traitsOf(scenario.pools[call.pool]).carriers > 0;
        add(shutsDown(call.verb), Kind::Shutdown, call.pool);
        add(call.leakRate > 0, Kind::Leak, call.resource);
        add(hasCarriers && traitsOf(scenario.pools[call.pool]).carriers != kUnlimited,
            Kind::Pinning, call.pool);
    });
    for (std::size_t at = 0; at < scenario.pools.size(); ++at) {
        const PoolSpec& pool = scenario.pools[at];
        const PoolTraits traits = traitsOf(pool);
        add(traits.timed && pool.allowCoreThreadTimeOut, Kind::CoreTimeout, at);
        add(traits.canSetQueueCapacity && traits.queueSlots != kUnlimited, Kind::Queue, at);
        add(traits.carriers > 0 && traits.carriers != kUnlimited, Kind::Carriers, at);
        add(hasConnector(pool), Kind::Connector, at);
        add(traits.threadLimit != kUnlimited, Kind::Threads, at);
    }
    for (std::size_t at = 0; at < scenario.resources.size(); ++at)
        limits.push_back(lackOfPermits(scenario, at));
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at)
        add(scenario.dependencies[at].capacity != kUnlimited, Kind::Capacity, at);
    add(scenario.machine.cpus != kUnlimited, Kind::Cpus);
    add(scenario.machine.maxThreads != kUnlimited, Kind::MachineThreads);
    return merged({}, limits);
}

Causes limitsMet(const Scenario& scenario, const Result& result) {
    Causes limits = allLimits(scenario);
    // A deadlock may come before any time has passed.
    if (!hasFinding(result, FindingId::Deadlock))
        std::erase_if(limits, [&](Cause limit) { return !wasMet(scenario, result, limit); });
    Causes events;
    for (std::size_t at = 0; at < scenario.pools.size(); ++at) {
        if (isReported(result, {Kind::CallerRuns, at})) events.push_back({Kind::CallerRuns, at});
    }
    for (std::size_t at = 0; at < scenario.sources.size(); ++at) {
        if (valueOf(result, "sources", scenario.sources[at].name, "requests.retries") > 0)
            events.push_back({Kind::Retries, at});
    }
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at) {
        if (!scenario.dependencies[at].outages.empty()) events.push_back({Kind::Outage, at});
    }
    return merged(limits, events);
}

Causes merged(Causes sorted, const Causes& more) {
    for (const Cause cause : more) {
        const auto place = std::lower_bound(sorted.begin(), sorted.end(), cause);
        if (place == sorted.end() || *place != cause) sorted.insert(place, cause);
    }
    return sorted;
}

Scenario without(Scenario scenario, std::span<const Cause> causes) {
    for (const Cause cause : causes) lift(scenario, cause);
    return scenario;
}

Cause refined(const Result& result, Cause cause) {
    if (cause.kind != Kind::Threads) return cause;
    for (const Kind kind : {Kind::OwnPool, Kind::LongTasks, Kind::Spares, Kind::CoreSize}) {
        if (isReported(result, {kind, cause.index})) return {kind, cause.index};
    }
    return cause;
}

std::size_t poolLosingMost(const Result& result) {
    const std::vector<TimeSpent>& pools = result.timeSpent.pools;
    const auto losesLess = [](const TimeSpent& one, const TimeSpent& other) {
        return one.lost() < other.lost();
    };
    return static_cast<std::size_t>(std::max_element(pools.begin(), pools.end(), losesLess) -
                                    pools.begin());
}

}  // namespace poolscope::sim
