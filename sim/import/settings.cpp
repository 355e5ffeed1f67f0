#include "sim/import/settings.hpp"

#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

void writeQueueSettings(JsonWriter& out, const PoolSettings& pool) {
    const int capacity = *pool.queueCapacity;
    const bool typed = pool.kind.empty();
    if (!typed && capacity == kIntegerMax) return;
    out.key("queue").beginObject(JsonLayout::OneLine);
    const std::string_view usual = capacity == 0 ? "synchronous" : "linked";
    if (typed) out.member("type", pool.queueType.empty() ? usual : pool.queueType);
    if (capacity != 0 && capacity != kIntegerMax) out.member("capacity", capacity);
    out.endObject();
}

}  // namespace

void writeSettings(JsonWriter& out, const PoolSettings& pool) {
    const auto size = [&](std::string_view key, std::optional<int> value) {
        if (value) out.member(key, *value);
    };
    out.beginObject();
    if (!pool.kind.empty()) out.member("kind", pool.kind);
    size("corePoolSize", pool.corePoolSize);
    size("maximumPoolSize", pool.maximumPoolSize);
    if (pool.keepAliveTime) out.member("keepAliveTime", exactTimeText(*pool.keepAliveTime));
    if (pool.allowCoreThreadTimeOut) out.member("allowCoreThreadTimeOut", true);
    if (pool.queueCapacity) writeQueueSettings(out, pool);
    if (pool.keepAliveTime) out.member("rejection", pool.rejection);
    size("maxConnections", pool.maxConnections);
    size("acceptCount", pool.acceptCount);
    size("parallelism", pool.parallelism);
    size("concurrencyLimit", pool.concurrencyLimit);
    out.endObject();
}

void writeSettings(JsonWriter& out, const ResourceSettings& resource) {
    out.beginObject(JsonLayout::OneLine);
    if (resource.lock)
        out.member("lock", true);
    else
        out.member("permits", resource.permits);
    if (resource.timeout) out.member("timeout", exactTimeText(*resource.timeout));
    out.endObject();
}

}  // namespace poolscope::sim::input
