#include "sim/scenario/read/read_pool.hpp"

#include <fmt/format.h>

#include <limits>

#include "sim/scenario/pool_defaults.hpp"
#include "sim/scenario/read/java_names.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"

namespace poolscope::sim::input {
namespace {

int readCapacity(const Field& field) {
    return readSize(field, 1, R"(; for no queue at all, use "type": "synchronous")")
        .value_or(kUnlimited);
}

QueueSpec readQueueName(const Field& field, QueueType defaultType) {
    const QueueType type = readQueueType(field).value_or(defaultType);
    if (type == QueueType::Array)
        field.fail(R"(an array queue needs a capacity, as in {"type": "array", "capacity": 100})");
    return {.type = type};
}

}  // namespace

std::optional<int> readSize(const Field& field, int least, std::string_view advice) {
    const auto size = field.size(std::numeric_limits<int>::min());
    if (!size || *size >= least) return size;
    return field.fail(fmt::format("{} must be at least {}, found {}{}", shortened(field.key()),
                                  least, *size, advice),
                      Severity::Impossible);
}

std::optional<Nanos> readKeepAlive(const Field& field) {
    const auto time = field.signedTime();
    if (!time || *time >= 0) return time;
    return field.fail("keepAliveTime cannot be negative", Severity::Impossible);
}

QueueSpec readQueue(const Field& field, QueueType defaultType) {
    if (!field.isObject()) return readQueueName(field, defaultType);
    Object keys(field, kQueueKeys);
    const Field typeField = keys["type"];
    const auto type = typeField ? readQueueType(typeField) : defaultType;
    if (!type) return {.capacity = readCapacity(keys["capacity"])};

    QueueSpec queue{.type = *type};
    if (type == QueueType::Array) queue.capacity = readCapacity(keys.required("capacity", "100"));
    if (type == QueueType::Linked) queue.capacity = readCapacity(keys["capacity"]);
    if (type == QueueType::Synchronous) queue.fair = keys["fair"].flag().value_or(false);
    keys.finish(fmt::format("a queue of type {}", nameOf(*type)), typeField);
    return queue;
}

PoolSpec readPool(const Field& field, int cpus) {
    Object keys(field, poolKeys());
    const Field kindField = keys["kind"];
    const auto known = kindField ? readPoolKind(kindField) : PoolKind::Custom;
    const PoolKind kind = known.value_or(PoolKind::Custom);
    PoolSpec pool = defaultPool(kind, defaultCoreSize(kind).value_or(0));
    pool.cpus = cpus;
    if (known || keys["corePoolSize"]) formatOf(kind).read(keys, pool);
    if (traitsOf(pool).takesConnector) {
        pool.maxConnections = readSize(keys["maxConnections"], 1, R"(; Tomcat's -1 is "unlimited")")
                                  .value_or(kUnlimited);
        pool.acceptCount = readSize(keys["acceptCount"], 0).value_or(kUnlimited);
    }
    if (known) keys.finish(fmt::format("a {} pool", nameOf(kind)), kindField);
    // So that a misspelt kind does not also fault each call that schedules a task.
    if (!known) pool.kind = PoolKind::Scheduled;
    return pool;
}

}  // namespace poolscope::sim::input
