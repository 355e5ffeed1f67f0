#include "sim/study/diagnose/size.hpp"

#include <fmt/format.h>

#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {
namespace {

/// A maximum that is high enough already stays as it is.
std::optional<Size> threadsOf(const Scenario& scenario, Cause limit) {
    const PoolSpec spec = scenario.pools[limit.index];
    const std::vector<PoolSetting> keys = settingsForThreads(spec, kMostThreads);
    if (keys.empty()) return std::nullopt;
    const bool byCore = keys.front().key == "corePoolSize";
    return Size{
        limit, limit.kind == Cause::Kind::CoreSize ? "a larger core size" : "more threads",
        byCore ? spec.corePoolSize : traitsOf(spec).threadLimit,
        [spec, prefix = poolKey(scenario, limit.index, "")](int count) {
            SettingList settings;
            for (const PoolSetting& each : settingsForThreads(spec, count)) {
                if (each.key == "maximumPoolSize" && each.value <= spec.maximumPoolSize) continue;
                settings.push_back({prefix + std::string(each.key), std::to_string(each.value)});
            }
            return settings;
        }};
}

}  // namespace

std::optional<Size> sizeOf(const Scenario& scenario, Cause limit) {
    const std::size_t at = limit.index;
    const auto plain = [limit](std::string title, std::string key, int from) {
        return Size{limit, std::move(title), from, [key = std::move(key)](int value) {
                        return SettingList{{key, std::to_string(value)}};
                    }};
    };
    using enum Cause::Kind;
    switch (limit.kind) {
        case Shutdown:
        case Leak:
        case CallerRuns:
        case CoreTimeout:
        case Retries:
        case Outage:
        case Dependency:
        case Pinning:
        case Timeout:
        case Work:
        case Lock:
            break;
        case Queue:
            return plain("a longer queue", poolKey(scenario, at, "queue.capacity"),
                         scenario.pools[at].queue.capacity);
        case Resource:
            return plain("more " + permitNoun(scenario.resources[at]) + "s",
                         "resources." + scenario.resources[at].name,
                         scenario.resources[at].permits);
        case Cpus:
            return plain("more CPUs", "machine.cpus", scenario.machine.cpus);
        case Capacity:
            return plain("a larger " + scenario.dependencies[at].name,
                         "dependencies." + scenario.dependencies[at].name + ".capacity",
                         scenario.dependencies[at].capacity);
        case Carriers:
            return plain("more carriers", poolKey(scenario, at, "parallelism"),
                         traitsOf(scenario.pools[at]).carriers);
        case Connector:
            return plain("a higher maxConnections", poolKey(scenario, at, "maxConnections"),
                         scenario.pools[at].maxConnections);
        case MachineThreads:
            return plain("a higher limit on threads", "machine.maxThreads",
                         scenario.machine.maxThreads);
        case Spares:
            return plain("more spare threads", poolKey(scenario, at, "maximumSpares"),
                         scenario.pools[at].maximumSpares);
        case Threads:
        case CoreSize:
        case OwnPool:
        case LongTasks:
            return threadsOf(scenario, limit);
    }
    return std::nullopt;
}

std::string poolKey(const Scenario& scenario, std::size_t pool, std::string_view leaf) {
    const std::string& name = scenario.pools[pool].name;
    const bool isOnly = scenario.pools.size() == 1 && name == "pool";
    return fmt::format("{}{}.{}", isOnly ? "" : "pools.", name, leaf);
}

}  // namespace poolscope::sim
