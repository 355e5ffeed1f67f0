#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "model/pool/pool_settings.hpp"
#include "model/runtime/time.hpp"
#include "sim/support/name_in.hpp"

namespace poolscope::sim {

/// Java's Integer.MAX_VALUE: no limit on a size or a capacity.
inline constexpr int kUnlimited = std::numeric_limits<int>::max();

enum class PoolKind : std::uint8_t {
    Custom,
    Fixed,
    Single,
    Cached,
    Scheduled,
    Tomcat,
    ForkJoin,
    Virtual
};
enum class QueueType : std::uint8_t { Linked, Array, Synchronous, Priority };
using poolscope::Rejection;

struct QueueSpec {
    QueueType type = QueueType::Linked;
    int capacity = kUnlimited;  ///< For linked and array queues.
    bool fair = false;
};

/// The keys of every kind. Those that its own kind does not take keep their defaults.
struct PoolSpec {
    std::string name = "pool";
    PoolKind kind = PoolKind::Custom;
    int corePoolSize = 0;
    int maximumPoolSize = 1;
    Nanos keepAliveTime = 60 * kSecond;
    bool allowCoreThreadTimeOut = false;
    QueueSpec queue;  ///< A scheduled pool has its own; a Tomcat pool uses only the capacity.
    Rejection rejection = Rejection::Abort;
    bool removeOnCancel = false;
    bool continuePeriodicAfterShutdown = false;
    bool executeDelayedAfterShutdown = true;

    int cpus = kUnlimited;  ///< The machine's, from which `parallelism` takes its default.
    std::optional<int> parallelism{};
    int maximumSpares = 256;
    bool asyncMode = false;
    int concurrencyLimit = kUnlimited;

    // The connector in front of the pool.
    int maxConnections = kUnlimited;
    int acceptCount = kUnlimited;
};

inline constexpr std::array<std::string_view, 8> kPoolKindNames{
    "custom", "fixed", "single", "cached", "scheduled", "tomcat", "forkJoin", "virtual"};
inline constexpr std::array<std::string_view, 4> kQueueTypeNames{"linked", "array", "synchronous",
                                                                 "priority"};
inline constexpr std::array<std::string_view, 6> kRejectionNames{
    "abort", "callerRuns", "discard", "discardOldest", "block", "put"};

constexpr std::string_view nameOf(PoolKind kind) { return nameIn(kPoolKindNames, kind); }
constexpr std::string_view nameOf(QueueType type) { return nameIn(kQueueTypeNames, type); }
constexpr std::string_view nameOf(Rejection policy) { return nameIn(kRejectionNames, policy); }

}  // namespace poolscope::sim
