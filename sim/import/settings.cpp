#include "sim/import/settings.hpp"

#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

void writeQueueSettings(JsonWriter& out, int capacity, bool typed) {
    if (!typed && capacity == kIntegerMax) return;
    out.key("queue").beginObject(JsonLayout::OneLine);
    if (typed) out.member("type", capacity == 0 ? "synchronous" : "linked");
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
    if (pool.queueCapacity) writeQueueSettings(out, *pool.queueCapacity, pool.kind.empty());
    if (pool.keepAliveTime) out.member("rejection", "abort");
    size("maxConnections", pool.maxConnections);
    size("acceptCount", pool.acceptCount);
    size("concurrencyLimit", pool.concurrencyLimit);
    out.endObject();
}

void writeSettings(JsonWriter& out, const ResourceSettings& resource) {
    out.beginObject(JsonLayout::OneLine).member("permits", resource.permits);
    if (resource.timeout) out.member("timeout", exactTimeText(*resource.timeout));
    out.endObject();
}

}  // namespace poolscope::sim::input
