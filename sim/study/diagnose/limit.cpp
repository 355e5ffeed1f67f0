#include "sim/study/diagnose/limit.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/study/diagnose/calls.hpp"
#include "sim/study/diagnose/lab.hpp"

namespace poolscope::sim {
namespace {

using Kind = Limit::Kind;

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

using Change = std::function<void(Call&)>;

void changeCall(Call& call, std::size_t pool, const Change& change) {
    if (call.pool == pool) change(call);
    for (Call& step : call.steps) changeCall(step, pool, change);
}

void changeCalls(Scenario& scenario, std::size_t pool, const Change& change) {
    for (TimelineEntry& entry : scenario.timeline) changeCall(entry.call, pool, change);
    for (Source& source : scenario.sources) changeCall(source.call, pool, change);
}

/// They become calls that do nothing, so that every other step keeps its place and its draws.
void disarmCalls(Scenario& scenario, std::size_t pool, bool (*matches)(Verb)) {
    changeCalls(scenario, pool, [matches](Call& call) {
        if (matches(call.verb)) call.verb = Verb::Stats;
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

void lift(Scenario& scenario, Limit limit) {
    const std::size_t at = limit.index;
    switch (limit.kind) {
        case Kind::Shutdown:
            return disarmCalls(scenario, at, shutsDown);
        case Kind::Retries:
            scenario.sources[at].retry.attempts = 1;
            return;
        case Kind::Outage:
            return scenario.dependencies[at].outages.clear();
        case Kind::Dependency:
            scenario.dependencies[at] = {.name = scenario.dependencies[at].name};
            return;
        case Kind::Pinning:
            return changeCalls(scenario, at, [](Call& call) { call.pinned = false; });
        case Kind::Queue:
            if (traitsOf(scenario.pools[at]).canSetQueueCapacity)
                scenario.pools[at].queue.capacity = kAmpleQueue;
            return;
        case Kind::Resource:
            scenario.resources[at].permits = kUnlimited;
            return;
        case Kind::Cpus:
            scenario.machine.cpus = kUnlimited;
            return;
        case Kind::Carriers:
            scenario.pools[at].parallelism = kAmpleCarriers;
            return;
        case Kind::Connections:
            scenario.pools[at].maxConnections = scenario.pools[at].acceptCount = kUnlimited;
            return;
        case Kind::MachineThreads:
            scenario.machine.maxThreads = kUnlimited;
            return;
        case Kind::Threads:
            disarmCalls(scenario, at, resizes);
            return liftThreads(scenario.pools[at]);
    }
}

double sumOverPools(const Result& result, const auto& part) {
    double sum = 0;
    for (const TimeSpent& time : result.timeSpent.pools) sum += part(time);
    return sum;
}

bool overflowed(const Scenario& scenario, const Result& result, std::size_t pool) {
    double tasks = sumOverPools(result, [pool](const TimeSpent& time) { return time.room[pool]; });
    for (const char* leaf : {"tasks.rejected", "tasks.discarded", "tasks.callerRan"})
        tasks += valueOf(result, "pools", scenario.pools[pool].name, leaf);
    return tasks > 0;
}

bool wasMet(const Scenario& scenario, const Result& result, Limit limit) {
    const std::size_t at = limit.index;
    switch (limit.kind) {
        case Kind::Queue:
            return overflowed(scenario, result, at);
        case Kind::Resource:
            return valueOf(result, "resources", scenario.resources[at].name, "timeouts") > 0 ||
                   sumOverPools(result, [at](const TimeSpent& t) { return t.resources[at]; }) > 0;
        case Kind::Cpus:
            return sumOverPools(result, [](const TimeSpent& time) { return time.cpus; }) > 0;
        case Kind::Pinning:
        case Kind::Carriers:
            return timeLost(result.timeSpent.pools[at]) > 0;
        case Kind::Connections:
            return result.timeSpent.pools[at].outside > 0 || overflowed(scenario, result, at);
        case Kind::Threads:
            return result.timeSpent.pools[at].queued > 0 || overflowed(scenario, result, at) ||
                   hasFinding(result, FindingId::Stranded, scenario.pools[at].name);
        default:
            return true;
    }
}

}  // namespace

Limits allLimits(const Scenario& scenario) {
    Limits limits;
    const auto add = [&](bool exists, Kind kind, std::size_t index = 0) {
        if (exists) limits.push_back({kind, index});
    };
    for (std::size_t at = 0; at < scenario.pools.size(); ++at) {
        const PoolSpec& pool = scenario.pools[at];
        const PoolTraits traits = traitsOf(pool);
        add(anyCall(scenario,
                    [at](const Call& call) { return call.pool == at && shutsDown(call.verb); }),
            Kind::Shutdown, at);
        add(traits.canSetQueueCapacity && traits.queueSlots != kUnlimited, Kind::Queue, at);
        add(traits.carriers > 0 && traits.carriers != kUnlimited, Kind::Carriers, at);
        add(traits.carriers > 0 && traits.carriers != kUnlimited &&
                anyCall(scenario,
                        [at](const Call& call) { return call.pool == at && call.pinned; }),
            Kind::Pinning, at);
        add(hasConnector(pool), Kind::Connections, at);
        add(traits.threadLimit != kUnlimited, Kind::Threads, at);
    }
    for (std::size_t at = 0; at < scenario.resources.size(); ++at) add(true, Kind::Resource, at);
    add(scenario.machine.cpus != kUnlimited, Kind::Cpus);
    add(scenario.machine.maxThreads != kUnlimited, Kind::MachineThreads);
    std::sort(limits.begin(), limits.end());
    return limits;
}

Limits limitsMet(const Scenario& scenario, const Result& result) {
    Limits limits = allLimits(scenario);
    // A deadlock may come before any time has passed.
    if (result.value(findingMetric(FindingId::Deadlock)) == 0)
        std::erase_if(limits, [&](Limit limit) { return !wasMet(scenario, result, limit); });
    for (std::size_t at = 0; at < scenario.sources.size(); ++at) {
        if (valueOf(result, "sources", scenario.sources[at].name, "requests.retries") > 0)
            limits.push_back({Kind::Retries, at});
    }
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at) {
        if (!scenario.dependencies[at].outages.empty()) limits.push_back({Kind::Outage, at});
    }
    std::sort(limits.begin(), limits.end());
    return limits;
}

Scenario without(Scenario scenario, std::span<const Limit> limits) {
    for (const Limit limit : limits) lift(scenario, limit);
    return scenario;
}

double timeLost(const TimeSpent& time) {
    return time.total() - time.working -
           std::accumulate(time.dependencies.begin(), time.dependencies.end(), 0.0);
}

std::size_t poolLosingMost(const Result& result) {
    const std::vector<TimeSpent>& pools = result.timeSpent.pools;
    const auto losesLess = [](const TimeSpent& one, const TimeSpent& other) {
        return timeLost(one) < timeLost(other);
    };
    return static_cast<std::size_t>(std::max_element(pools.begin(), pools.end(), losesLess) -
                                    pools.begin());
}

}  // namespace poolscope::sim
