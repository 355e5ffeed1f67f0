#include <fmt/format.h>

#include <algorithm>

#include "sim/kinds/thread_pool/thread_pool_kind.hpp"
#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/read/java_names.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/read_pool.hpp"
#include "sim/scenario/write/members.hpp"

// A ThreadPoolExecutor's keys.
namespace poolscope::sim {
namespace {

using input::Field;
using input::Severity;

void readTimeOut(input::Object& keys, PoolSpec& pool) {
    const Field keepAlive = keys["keepAliveTime"];
    const Field allow = keys["allowCoreThreadTimeOut"];
    if (keepAlive) pool.keepAliveTime = readKeepAlive(keepAlive).value_or(kSecond);
    pool.allowCoreThreadTimeOut = allow.flag().value_or(false);
    if (pool.allowCoreThreadTimeOut && pool.keepAliveTime == 0)
        blamed(allow, keepAlive)
            .fail("allowCoreThreadTimeOut needs a keepAliveTime above 0", Severity::Impossible);
}

void writeQueue(input::Members& out, const QueueSpec& queue, bool withType) {
    out.key("queue").beginObject(JsonLayout::OneLine);
    if (withType) out.member("type", nameOf(queue.type));
    if (queue.type == QueueType::Array || queue.capacity != kUnlimited)
        out.member("capacity", queue.capacity);
    out.unless("fair", queue.fair, false);
    out.endObject();
}

}  // namespace

input::Words ThreadPoolKind::keys() const {
    static constexpr auto kKeys = input::words("corePoolSize", "maximumPoolSize", "keepAliveTime",
                                               "allowCoreThreadTimeOut", "queue", "rejection");
    return kKeys;
}

void ThreadPoolKind::setDefaults(PoolSpec& pool) const {
    pool.maximumPoolSize = std::max(pool.corePoolSize, 1);
}

void ThreadPoolKind::read(input::Object& keys, PoolSpec& pool) const {
    const Field core =
        defaultCoreSize() ? keys["corePoolSize"] : keys.required("corePoolSize", "8");
    const Field maximum = keys["maximumPoolSize"];
    pool.corePoolSize = readSize(core, maximum ? 0 : leastCoreSize()).value_or(pool.corePoolSize);
    setDefaults(pool);
    if (maximum) pool.maximumPoolSize = readSize(maximum, 1).value_or(kUnlimited);
    if (pool.corePoolSize > pool.maximumPoolSize)
        blamed(maximum, core)
            .fail(
                fmt::format(
                    "corePoolSize {} is above maximumPoolSize {}; lower the one or raise the other",
                    pool.corePoolSize, pool.maximumPoolSize),
                Severity::Impossible);
    readTimeOut(keys, pool);
    pool.rejection = readRejection(keys["rejection"]).value_or(Rejection::Abort);
    readQueue(keys, pool);
}

void ThreadPoolKind::readQueue(input::Object& keys, PoolSpec& pool) const {
    pool.queue = input::readQueue(keys["queue"], pool.queue.type);
}

void ThreadPoolKind::write(input::Members& out, const PoolSpec& pool, bool mainKeys) const {
    const PoolSpec usual = defaultPool(pool.kind, pool.corePoolSize);
    const bool ownMaximum =
        pool.maximumPoolSize != usual.maximumPoolSize || pool.corePoolSize < leastCoreSize();
    const bool ownQueue =
        pool.queue.type != usual.queue.type || pool.queue.capacity != kUnlimited || pool.queue.fair;
    if (mainKeys || pool.corePoolSize != defaultCoreSize())
        out.member("corePoolSize", pool.corePoolSize);
    if (mainKeys || ownMaximum) out.member("maximumPoolSize", pool.maximumPoolSize);
    if (mainKeys || pool.keepAliveTime != usual.keepAliveTime)
        out.time("keepAliveTime", pool.keepAliveTime);
    out.unless("allowCoreThreadTimeOut", pool.allowCoreThreadTimeOut, false);
    if (ownQueue || (mainKeys && pool.kind == PoolKind::Custom))
        writeQueue(out, pool.queue, traits(pool).canSetQueueType);
    if (mainKeys || pool.rejection != usual.rejection)
        out.member("rejection", nameOf(pool.rejection));
    writePolicies(out, pool);
}

}  // namespace poolscope::sim
