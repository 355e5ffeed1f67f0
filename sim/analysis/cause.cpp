#include "sim/analysis/cause.hpp"

#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/metrics/origin.hpp"

namespace poolscope::sim {

Cause lackOfPermits(const Scenario& scenario, std::size_t resource) {
    return {scenario.resources[resource].lock ? Cause::Kind::Lock : Cause::Kind::Resource,
            resource};
}

CauseName nameOf(const Scenario& scenario, Cause cause) {
    const std::size_t at = cause.index;
    const auto ofPool = [&](std::string_view id, const char* words) {
        return CauseName{id, scenario.pools[at].name, words + poolText(scenario, at)};
    };
    const auto of = [](std::string_view id, const std::string& name, const char* words) {
        return CauseName{id, name, words + name};
    };
    using enum Cause::Kind;
    switch (cause.kind) {
        case Shutdown:
            return ofPool("shutdown", "the shutdown of ");
        case Leak:
            return of("leak", scenario.resources[at].name, "the leak from ");
        case CallerRuns:
            return ofPool("caller-runs", "the callerRuns policy of ");
        case CoreTimeout:
            return ofPool("core-timeout", "the core timeout of ");
        case Retries:
            return of("retries", scenario.sources[at].name, "the retries of ");
        case Outage:
        case Dependency:
            return of("dependency", scenario.dependencies[at].name, "the slow calls to ");
        case Pinning:
            return ofPool("pinning", "the pinning in ");
        case Timeout:
            return of("timeout", scenario.sources[at].name, "the timeout of ");
        case Work:
            return of("work",
                      at < scenario.sources.size()
                          ? scenario.sources[at].name
                          : scenario.pools[poolOfOrigin(scenario, at)].name,
                      "the work of ");
        case Queue:
            return ofPool("queue", "the short queue of ");
        case Resource:
            return of("resource", scenario.resources[at].name, "the waits for ");
        case Lock:
            return of("lock", scenario.resources[at].name, "the waits for ");
        case Cpus:
            return {"cpu", "machine", "the lack of CPUs"};
        case Capacity:
            return of("capacity", scenario.dependencies[at].name, "the capacity of ");
        case Carriers:
            return ofPool("threads", "the lack of carriers in ");
        case Connector:
            return ofPool("connections", "the limit on connections to ");
        case MachineThreads:
            return {"threads", "machine", "the machine's limit on threads"};
        case Threads:
            break;
        case CoreSize:
            return ofPool("core-size", "the maximum that is never reached in ");
        case OwnPool:
            return ofPool("own-pool", "the waits for their own queue in ");
        case LongTasks:
            return ofPool("long-tasks", "the long tasks in ");
        case Spares:
            return ofPool("threads", "the lack of spare threads in ");
    }
    return ofPool("threads", "the lack of threads in ");
}

}  // namespace poolscope::sim
