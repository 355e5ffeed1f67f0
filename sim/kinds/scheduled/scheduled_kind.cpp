#include "sim/kinds/scheduled/scheduled_kind.hpp"

#include <fmt/format.h>

#include "sim/kinds/java_text.hpp"
#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim {

input::Words ScheduledKind::keys() const {
    static constexpr auto kKeys = input::words(
        "corePoolSize", "maximumPoolSize", "keepAliveTime", "allowCoreThreadTimeOut", "rejection",
        "removeOnCancel", "continuePeriodicAfterShutdown", "executeDelayedAfterShutdown");
    return kKeys;
}

input::Words ScheduledKind::javaNames() const {
    static constexpr auto kNames =
        input::words("newScheduledThreadPool", "ScheduledThreadPoolExecutor");
    return kNames;
}

void ScheduledKind::setDefaults(PoolSpec& pool) const {
    pool.maximumPoolSize = kUnlimited;
    pool.keepAliveTime = 10 * kMillisecond;
}

void ScheduledKind::readQueue(input::Object& keys, PoolSpec& pool) const {
    const auto readPolicy = [&](std::string_view key, bool& policy) {
        policy = keys[key].flag().value_or(policy);
    };
    readPolicy("removeOnCancel", pool.removeOnCancel);
    readPolicy("continuePeriodicAfterShutdown", pool.continuePeriodicAfterShutdown);
    readPolicy("executeDelayedAfterShutdown", pool.executeDelayedAfterShutdown);
}

void ScheduledKind::writePolicies(input::Members& out, const PoolSpec& pool) const {
    out.unless("removeOnCancel", pool.removeOnCancel, false);
    out.unless("continuePeriodicAfterShutdown", pool.continuePeriodicAfterShutdown, false);
    out.unless("executeDelayedAfterShutdown", pool.executeDelayedAfterShutdown, true);
}

PoolTraits ScheduledKind::traits(const PoolSpec& pool) const {
    PoolTraits traits = ThreadPoolKind::traits(pool);
    traits.queueName = "delay";
    traits.flowchart = Flowchart::Scheduled;
    traits.canSetQueueType = traits.canSetQueueCapacity = false;
    traits.timed = true;
    return traits;
}

std::string ScheduledKind::javaCreation(const PoolSpec& pool, const std::string& variable) const {
    const PoolSpec usual = defaultPool(pool.kind, pool.corePoolSize);
    std::string source =
        fmt::format("ScheduledThreadPoolExecutor {} = new ScheduledThreadPoolExecutor({}, {});\n",
                    variable, javaInt(pool.corePoolSize), javaHandler(pool.rejection, ""));
    const auto callIf = [&](bool needed, std::string_view method, std::string_view arguments) {
        if (needed) source += fmt::format("{}.{}({});\n", variable, method, arguments);
    };
    callIf(pool.maximumPoolSize != usual.maximumPoolSize, "setMaximumPoolSize",
           javaInt(pool.maximumPoolSize));
    callIf(pool.keepAliveTime != usual.keepAliveTime, "setKeepAliveTime",
           javaTime(pool.keepAliveTime));
    callIf(pool.removeOnCancel, "setRemoveOnCancelPolicy", "true");
    callIf(pool.continuePeriodicAfterShutdown,
           "setContinueExistingPeriodicTasksAfterShutdownPolicy", "true");
    callIf(!pool.executeDelayedAfterShutdown, "setExecuteExistingDelayedTasksAfterShutdownPolicy",
           "false");
    return source;
}

}  // namespace poolscope::sim
