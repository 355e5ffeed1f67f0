#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// Why a service suffers. A finding names the one that its run suggests, and diagnose takes it
/// away to see whether that is so.
struct Cause {
    /// Where taking away any of several would do, the earlier is the root cause, up to `Queue`:
    /// what the service would bear but for an event or a habit is not a lack of room.
    enum class Kind : std::uint8_t {
        Shutdown,
        Leak,
        CallerRuns,   ///< A deadlock through that policy.
        CoreTimeout,  ///< The worker that a delayed task needs has timed out.
        Retries,
        Outage,
        Dependency,  ///< Its usual latency and failures.
        Pinning,
        Timeout,  ///< The work outlasts its client's patience.
        Work,     ///< The steps themselves are too slow, or fail. Its index is an origin.

        Queue,
        Resource,
        Lock,
        Cpus,
        Capacity,
        Carriers,
        Connector,
        MachineThreads,

        // The ways in which a pool lacks threads.
        Threads,
        CoreSize,
        OwnPool,
        LongTasks,
        Spares,
    };

    Kind kind = Kind::Threads;
    std::size_t index = 0;  ///< Of its pool, source, dependency or resource.

    [[nodiscard]] bool isLackOfRoom() const { return kind >= Kind::Queue; }
    [[nodiscard]] bool isLackOfThreads() const { return kind >= Kind::Threads; }
    friend auto operator<=>(const Cause&, const Cause&) = default;
};

using Causes = std::vector<Cause>;

/// A longer queue only hides that workers as busy as this are too few.
inline constexpr double kBusiestForQueue = 0.9;

/// `Lock` or `Resource`, whichever it is.
Cause lackOfPermits(const Scenario& scenario, std::size_t resource);

/// A cause as reports name it.
struct CauseName {
    std::string_view id;  ///< "resource".
    std::string subject;  ///< "db".
    std::string phrase;   ///< "the waits for db".
};

CauseName nameOf(const Scenario& scenario, Cause cause);

}  // namespace poolscope::sim
