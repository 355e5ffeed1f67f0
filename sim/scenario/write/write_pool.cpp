#include "sim/scenario/write/write_pool.hpp"

#include "sim/scenario/pool_defaults.hpp"

namespace poolscope::sim::input {

namespace {

void writeQueue(Members& out, const PoolSpec& pool) {
    const QueueSpec& queue = pool.queue;
    out.key("queue").beginObject(JsonLayout::OneLine);
    if (pool.kind != PoolKind::Tomcat) out.member("type", nameOf(queue.type));
    if (queue.type == QueueType::Array || queue.capacity != kUnlimited)
        out.member("capacity", queue.capacity);
    out.unless("fair", queue.fair, false);
    out.endObject();
}

void writePool(Members& out, const PoolSpec& pool, PoolKeys keys) {
    const bool all = keys == PoolKeys::Main;
    const PoolSpec usual = defaultPool(pool.kind, pool.corePoolSize);
    const bool ownMaximum = pool.maximumPoolSize != usual.maximumPoolSize ||
                            (pool.kind == PoolKind::Fixed && pool.corePoolSize == 0);
    const bool ownQueue =
        pool.queue.type != usual.queue.type || pool.queue.capacity != kUnlimited || pool.queue.fair;
    out.beginObject(all ? JsonLayout::Pretty : JsonLayout::OneLine);
    out.unless("kind", nameOf(pool.kind), nameOf(PoolKind::Custom));
    if (all || pool.corePoolSize != defaultCoreSize(pool.kind))
        out.member("corePoolSize", pool.corePoolSize);
    if (all || ownMaximum) out.member("maximumPoolSize", pool.maximumPoolSize);
    if (all || pool.keepAliveTime != usual.keepAliveTime)
        out.time("keepAliveTime", pool.keepAliveTime);
    out.unless("allowCoreThreadTimeOut", pool.allowCoreThreadTimeOut, false);
    if (ownQueue || (all && pool.kind == PoolKind::Custom)) writeQueue(out, pool);
    if (all || pool.rejection != usual.rejection) out.member("rejection", nameOf(pool.rejection));
    out.unless("removeOnCancel", pool.removeOnCancel, false);
    out.unless("continuePeriodicAfterShutdown", pool.continuePeriodicAfterShutdown, false);
    out.unless("executeDelayedAfterShutdown", pool.executeDelayedAfterShutdown, true);
    out.endObject();
}

}  // namespace

void writePools(Members& out, const std::vector<PoolSpec>& pools, PoolKeys keys) {
    if (pools.size() == 1 && pools[0].name == "pool") {
        out.key("pool");
        return writePool(out, pools[0], keys);
    }
    out.key("pools").beginObject();
    for (const PoolSpec& pool : pools) {
        out.key(pool.name);
        writePool(out, pool, keys);
    }
    out.endObject();
}

}  // namespace poolscope::sim::input
