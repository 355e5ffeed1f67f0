#pragma once

#include <cstdint>

#include "../runtime/time.hpp"

namespace poolscope {

struct PoolSettings {
    int core = 0;
    int maximum = 1;
    Nanos keepAlive = 60 * kSecond;
    bool allowCoreTimeOut = false;

    /// Whether Java's constructor and setters accept these together.
    [[nodiscard]] constexpr bool valid() const {
        return core >= 0 && maximum >= 1 && core <= maximum &&
               keepAlive >= (allowCoreTimeOut ? 1 : 0);
    }
};

/// What a scheduled pool does with cancelled tasks, and with waiting ones at shutdown.
struct SchedulePolicies {
    bool removeOnCancel = false;
    bool continuePeriodicAfterShutdown = false;
    bool executeDelayedAfterShutdown = true;
};

/// The built-in answers to a task that a pool cannot take.
enum class Rejection : std::uint8_t {
    Abort,
    CallerRuns,
    Discard,
    DiscardOldest,
    Block,  ///< The caller waits for room, until the pool is shut down.
    Put,    ///< `getQueue().put(task)`, which takes no notice of a shutdown.
};

}  // namespace poolscope
