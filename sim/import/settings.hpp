#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "model/runtime/time.hpp"
#include "sim/support/json_writer.hpp"

/// Pools and resources as another program's files give them. What is left out keeps the default
/// that a scenario has for it.
namespace poolscope::sim::input {

inline constexpr int kIntegerMax = std::numeric_limits<int>::max();

struct PoolSettings {
    std::string name;
    std::string_view kind;  ///< Empty for a plain ThreadPoolExecutor.
    std::optional<int> corePoolSize;
    std::optional<int> maximumPoolSize;
    std::optional<Nanos> keepAliveTime;
    bool allowCoreThreadTimeOut = false;
    std::optional<int> queueCapacity;  ///< 0 for a synchronous queue.
    std::optional<int> maxConnections;
    std::optional<int> acceptCount;
    std::optional<int> concurrencyLimit;
    std::optional<int> parallelism;
    std::string_view queueType;  ///< Empty for a linked one, or none. Only for a plain pool.
    std::string_view rejection = "abort";
};

struct ResourceSettings {
    std::string name;
    int permits = 1;
    std::optional<Nanos> timeout;
    bool lock = false;
};

/// Each writes the object that a scenario has for it.
void writeSettings(JsonWriter& out, const PoolSettings& pool);
void writeSettings(JsonWriter& out, const ResourceSettings& resource);

}  // namespace poolscope::sim::input
