#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "model/pool/pool_settings.hpp"
#include "sim/scenario/pool_spec.hpp"

/// What the rest of the simulator asks about a pool, so that it never tests a kind.
namespace poolscope::sim {

/// The questions that a pool asks of a new task.
enum class Flowchart : std::uint8_t { None, ThreadPool, Tomcat, Scheduled };

/// A pool as it is set. A limit of kUnlimited is none.
struct PoolTraits {
    int threadLimit = kUnlimited;  ///< The most tasks that it will ever run or hold in threads.
    int mostThreads = kUnlimited;  ///< Its stated maximum, reachable or not, with any spares.
    int queueSlots = kUnlimited;   ///< 0 if it holds no task.
    int carriers = 0;              ///< If its threads are virtual, what they run on.
    std::string_view queueName{};  ///< "linked", "delay", ...
    Flowchart flowchart = Flowchart::None;

    /// It has a core size, a maximum, a keep-alive time and a rejection policy, and their verbs.
    bool isThreadPool = false;
    bool growsPastCore = false;
    bool canSetQueueType = false;
    bool canSetQueueCapacity = false;
    bool timed = false;           ///< It takes the `schedule` verbs, and queues a task until due.
    bool takesConnector = false;  ///< maxConnections and acceptCount apply.
    bool holdsUpCallers = false;  ///< Giving it a task can take time.
    bool watchesWaits = false;    ///< Its executor is told when one of its tasks waits.
    bool nestsTasks = false;      ///< A worker that waits for a task may run others meanwhile.
};

PoolTraits traitsOf(const PoolSpec& pool);

/// A key below the pool's own, such as "queue.capacity", and its value.
struct PoolSetting {
    std::string_view key;
    int value;
};

/// What to set so that the pool's threadLimit is `threads`. Empty if nothing does that.
std::vector<PoolSetting> settingsForThreads(const PoolSpec& pool, int threads);

inline PoolSettings settingsOf(const PoolSpec& pool) {
    return {pool.corePoolSize, pool.maximumPoolSize, pool.keepAliveTime,
            pool.allowCoreThreadTimeOut};
}

constexpr bool holdsUpCallers(Rejection policy) {
    return policy == Rejection::CallerRuns || policy == Rejection::Block ||
           policy == Rejection::Put;
}

/// Whether requests can meet a limit before they reach the pool.
inline bool hasConnector(const PoolSpec& pool) { return pool.maxConnections != kUnlimited; }

}  // namespace poolscope::sim
