#include "sim/study/diagnose/cause.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/study/diagnose/calls.hpp"
#include "sim/study/diagnose/lab.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A smaller part of the time is not worth a word.
constexpr double kNotableShare = 0.1;

double timeInThreads(const TimeSpent& time) { return time.total() - time.queued - time.outside; }

std::string capitalized(std::string text) {
    if (text.front() >= 'a' && text.front() <= 'z') text.front() -= 'a' - 'A';
    return text;
}

std::int64_t countOf(const Result& result, std::string_view group, const std::string& member,
                     std::string_view leaf) {
    return static_cast<std::int64_t>(valueOf(result, group, member, leaf));
}

/// "its 10 are busy 98% of the time". Only a use near the limit explains anything by itself.
std::string useText(std::int64_t count, double utilization) {
    return fmt::format("its {} busy {} of the time{}",
                       count == 1 ? "one is" : countText(count) + " are", percentText(utilization),
                       utilization > 0.9 ? "" : ", and too few at the peaks");
}

Cause threadCause(const Scenario& scenario, const Result& result, std::size_t at) {
    const PoolSpec& pool = scenario.pools[at];
    const std::string name = poolText(scenario, at);
    const std::int64_t peak = countOf(result, "pools", pool.name, "threads.peak");
    const std::string threads = countText(peak, "thread");
    switch (threadFaultOf(scenario, result, at)) {
        case ThreadFault::OwnPool:
            return {"own-pool", pool.name,
                    fmt::format("The threads of {} wait for tasks that are queued behind them in "
                                "the same pool.",
                                name)};
        case ThreadFault::LongTasks:
            return {
                "long-tasks", pool.name,
                fmt::format("Long tasks hold the {} of {}, and the short ones wait behind them.",
                            threads, name)};
        case ThreadFault::CoreSize:
            return {
                "core-size", pool.name,
                fmt::format("{} stays at {} though its maximum is {}: it grows past its core "
                            "size only when its queue is full.",
                            capitalized(name), threads,
                            pool.maximumPoolSize == kUnlimited ? "unlimited"
                                                               : countText(pool.maximumPoolSize))};
        case ThreadFault::TooFew:
            break;
    }
    return {"threads", pool.name,
            fmt::format("{} has too few threads: {}.", capitalized(name),
                        useText(peak, valueOf(result, "pools", pool.name, "threads.utilization")))};
}

/// What makes a task keep its permit for longer than its own use of it, if anything does.
std::string holdingText(const Scenario& scenario, std::size_t resource) {
    for (const Call* step : stepsWhileHolding(scenario, resource)) {
        if (step->verb == Verb::Call)
            return " A task keeps its permit while it calls " +
                   scenario.dependencies[step->dependency].name + ".";
        if (step->verb == Verb::Get || invokesTasks(step->verb))
            return " A task keeps its permit while it waits for other tasks.";
        if (step->verb != Verb::Use && step->verb != Verb::Acquire) continue;
        return " A task that holds one permit waits for " +
               (step->resource == resource
                    ? "a second."
                    : "one of " + scenario.resources[step->resource].name + ".");
    }
    return "";
}

Cause resourceCause(const Scenario& scenario, const Result& result, std::size_t at) {
    const Resource& resource = scenario.resources[at];
    std::string message =
        result.value(findingMetric(FindingId::Deadlock)) > 0
            ? fmt::format("Tasks deadlock over the {} of {}.",
                          countText(resource.permits, "permit"), resource.name)
            : fmt::format("{} has too few permits: {}.", resource.name,
                          useText(resource.permits,
                                  valueOf(result, "resources", resource.name, "utilization")));
    const std::int64_t timeouts = countOf(result, "resources", resource.name, "timeouts");
    if (timeouts > 0) message += " " + countText(timeouts, "wait") + " for one timed out.";
    return {"resource", resource.name, message + holdingText(scenario, at)};
}

Cause poolCause(const Scenario& scenario, const Result& result, Limit limit) {
    const PoolSpec& pool = scenario.pools[limit.index];
    const std::string name = poolText(scenario, limit.index);
    switch (limit.kind) {
        case Limit::Kind::Shutdown:
            return {"shutdown", pool.name,
                    fmt::format("{} is shut down while it is in use. Stop its callers first.",
                                capitalized(name))};
        case Limit::Kind::Queue:
            return {"queue", pool.name,
                    fmt::format(
                        "The queue of {}, with room for {}, is too short for a burst. Its "
                        "threads are busy {} of the time.",
                        name, countText(pool.queue.capacity, "task"),
                        percentText(valueOf(result, "pools", pool.name, "threads.utilization")))};
        case Limit::Kind::Connections:
            return {"connections", pool.name,
                    fmt::format("The connector of {} takes {} at once. The others wait outside the "
                                "pool, or are refused.",
                                name, countText(pool.maxConnections, "connection"))};
        case Limit::Kind::Pinning:
            return {"pinning", pool.name,
                    fmt::format(
                        "Virtual threads of {} keep their carrier while they wait, and it has {}.",
                        name, countText(traitsOf(pool).carriers, "carrier"))};
        case Limit::Kind::Carriers:
            return {"threads", pool.name,
                    fmt::format("{} has too few carriers for what its threads compute: {}.",
                                capitalized(name), traitsOf(pool).carriers)};
        default:
            return threadCause(scenario, result, limit.index);
    }
}

/// What the threads of a pool spend most of their waiting on.
struct MainWait {
    double time = 0;
    std::string text;
    std::optional<std::size_t> pool;
};

MainWait mainWaitOf(const Scenario& scenario, const TimeSpent& time, std::size_t own) {
    MainWait most;
    const auto consider = [&](double spent, const std::string& text,
                              std::optional<std::size_t> pool = {}) {
        if (spent > most.time) most = {spent, text, pool};
    };
    consider(time.cpus, "held back by the CPUs");
    consider(time.carrier, "waiting for a carrier");
    for (std::size_t at = 0; at < scenario.resources.size(); ++at)
        consider(time.resources[at], "waiting for a permit of " + scenario.resources[at].name);
    for (std::size_t at = 0; at < scenario.dependencies.size(); ++at)
        consider(time.dependencies[at], "in calls to " + scenario.dependencies[at].name);
    for (std::size_t at = 0; at < scenario.pools.size(); ++at) {
        const std::string name = at == own ? "the same pool" : poolText(scenario, at);
        consider(time.tasks[at], "waiting for tasks of " + name, at);
        consider(time.room[at], "waiting for room in " + name, at);
    }
    return most;
}

}  // namespace

ThreadFault threadFaultOf(const Scenario& scenario, const Result& result, std::size_t pool) {
    const PoolSpec& spec = scenario.pools[pool];
    const PoolTraits traits = traitsOf(spec);
    const TimeSpent& time = result.timeSpent.pools[pool];
    const bool waitsForItself =
        time.tasks[pool] + time.room[pool] > kNotableShare * timeInThreads(time) ||
        hasFinding(result, FindingId::Deadlock, spec.name);
    if (hasFinding(result, FindingId::StarvedByOwnPool, spec.name) ||
        (waitsForItself && !traits.nestsTasks))
        return ThreadFault::OwnPool;
    if (hasFinding(result, FindingId::HeldByLongTasks, spec.name) ||
        (traits.timed && valueOf(result, "pools", spec.name, "service.max") >
                             10 * valueOf(result, "pools", spec.name, "service.p50")))
        return ThreadFault::LongTasks;
    const bool staysBelowMaximum =
        traits.isThreadPool && !traits.timed &&
        valueOf(result, "pools", spec.name, "threads.peak") <= std::max(spec.corePoolSize, 1) &&
        spec.maximumPoolSize > std::max(spec.corePoolSize, 1);
    return staysBelowMaximum ? ThreadFault::CoreSize : ThreadFault::TooFew;
}

Cause causeOf(const Scenario& scenario, const Result& result, Limit limit) {
    switch (limit.kind) {
        case Limit::Kind::Retries: {
            const std::string& name = scenario.sources[limit.index].name;
            return {"retries", name,
                    fmt::format(
                        "The clients of {} add {} attempts to their {}, and that keeps the "
                        "service from recovering.",
                        name, countText(countOf(result, "sources", name, "requests.retries")),
                        countText(countOf(result, "sources", name, "requests.total"), "request"))};
        }
        case Limit::Kind::Outage: {
            const std::string& name = scenario.dependencies[limit.index].name;
            return {"dependency", name,
                    fmt::format("The service does not bear the outage of {}. Each call holds its "
                                "thread, and all that the thread holds, until it is answered.",
                                name)};
        }
        case Limit::Kind::Dependency: {
            const std::string& name = scenario.dependencies[limit.index].name;
            return {"dependency", name,
                    fmt::format("{} is too slow, or fails too often, even with no outage.", name)};
        }
        case Limit::Kind::Resource:
            return resourceCause(scenario, result, limit.index);
        case Limit::Kind::Cpus:
            return {"cpu", "machine",
                    fmt::format("The machine has too few CPUs: {}.",
                                useText(scenario.machine.cpus,
                                        result.value("cpu.utilization").value_or(0)))};
        case Limit::Kind::MachineThreads:
            return {"threads", "machine",
                    fmt::format("The machine cannot start more than {}.",
                                countText(scenario.machine.maxThreads, "thread"))};
        default:
            return poolCause(scenario, result, limit);
    }
}

std::vector<std::string> chainOfWaits(const Scenario& scenario, const Result& result) {
    const std::vector<TimeSpent>& pools = result.timeSpent.pools;
    std::optional<std::size_t> pool = poolLosingMost(result);
    std::vector<std::string> chain;
    std::vector<bool> seen(pools.size());
    while (pool && !seen[*pool] && pools[*pool].total() > 0) {
        seen[*pool] = true;
        const TimeSpent& time = pools[*pool];
        const std::string name = poolText(scenario, *pool);
        if (const double before = (time.queued + time.outside) / time.total();
            before >= kNotableShare) {
            chain.push_back(fmt::format("Tasks of {} spend {} of their time waiting for {}.", name,
                                        percentText(before),
                                        time.outside > time.queued ? "the connector" : "a thread"));
        }
        const MainWait wait = mainWaitOf(scenario, time, *pool);
        if (wait.time == 0 || wait.time < kNotableShare * timeInThreads(time)) break;
        chain.push_back(fmt::format("The threads of {} spend {} of their busy time {}.", name,
                                    percentText(wait.time / timeInThreads(time)), wait.text));
        pool = wait.pool;
    }
    return chain;
}

}  // namespace poolscope::sim
