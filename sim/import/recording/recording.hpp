#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/import/settings.hpp"

/// What a service was seen to do: timed tasks, and the pools, resources and peers that they used.
/// It says nothing of the file that it came from. Names are printable.
namespace poolscope::sim::input {

inline constexpr std::uint32_t kNothingRecorded = 0xFFFF'FFFF;

struct RecordedPool {
    PoolSettings settings;
    std::string doubt;  ///< If the settings only come close, the end of a sentence that says how.
};

struct RecordedResource {
    enum class Kind : std::uint8_t { Connections, Lock, Semaphore };

    Kind kind = Kind::Lock;
    std::string name;
    std::string origin;  ///< A DataSource's class, or the place in the code that takes the lock.
    bool many = false;   ///< It stands for all the further objects that this place takes.
    std::optional<int> permits;
    std::optional<Nanos> timeout;
};

struct RecordedPeer {
    std::string name;
    std::int64_t peak = 0;  ///< The most calls at once.
};

struct RecordedStep {
    enum class Kind : std::uint8_t { Call, Sleep, Wait, Submit, Hold, Read, Release };

    Kind kind = Kind::Sleep;
    /// A peer, a resource, or a later task of the request. A sleep has none, and a wait may not.
    std::uint32_t subject = kNothingRecorded;
    Nanos at = 0;
    Nanos cpu = 0;    ///< What its task had used by then.
    Nanos took = 0;   ///< For a hold, the wait before it.
    Nanos share = 0;  ///< A call's time, with each moment divided by the calls that its peer had.

    [[nodiscard]] bool takes() const { return kind == Kind::Hold || kind == Kind::Read; }
    [[nodiscard]] bool blocks() const {
        return kind == Kind::Call || kind == Kind::Sleep || kind == Kind::Wait;
    }
};

/// Its times count from when its request was due.
struct RecordedTask {
    std::uint32_t pool = kNothingRecorded;    ///< None for an asynchronous call.
    std::uint32_t parent = kNothingRecorded;  ///< An earlier task. Only the first has none.
    Nanos submitted = 0;
    Nanos started = 0;
    Nanos ended = 0;
    Nanos cpu = 0;  ///< On a virtual thread, all the time that it was not blocked.
    std::vector<RecordedStep> steps;
};

/// A task that no other submitted, and then those that came of it.
struct RecordedRequest {
    Nanos at = 0;
    std::vector<RecordedTask> tasks;
};

/// A request whose first task left the answer to the others lasts as long as they do, and holds no
/// thread meanwhile. This puts a task before them all that only waits, on a pool without limit.
void addWaitingClient(RecordedRequest& request, std::uint32_t pool);

/// All the requests of one route, or the runs of one class of task, on one pool.
struct RecordedWork {
    std::string name;
    bool http = false;
    std::uint32_t pool = 0;
    Nanos period = 0;  ///< If it is periodic.
    bool fixedDelay = false;
    double count = 0;
    double failed = 0;
    std::vector<RecordedRequest> sample;  ///< At least one, and all of them unless there are many.

    /// How many each one of the sample stands for.
    [[nodiscard]] double weight() const { return count / static_cast<double>(sample.size()); }
};

/// In nanoseconds, over the whole recording.
struct RecordedCpu {
    double process = 0;
    double threads = 0;  ///< Java's, in tasks or not. The JIT and the collector are not among them.
    double carriers = 0;  ///< Those of them that carry virtual threads.
    double collector = 0;
    std::vector<std::pair<std::string, double>> unfollowed;  ///< Threads that ran no task.
};

struct Recording {
    std::string name;
    int java = 0;
    int cpus = 1;
    Nanos length = 0;  ///< Above 0.
    std::vector<RecordedPool> pools;
    std::vector<RecordedResource> resources;
    std::vector<RecordedPeer> peers;
    std::vector<RecordedWork> work;  ///< Not empty.
    RecordedCpu cpu;
    std::vector<std::string> warnings;  ///< Whole sentences on what it lacks.

    [[nodiscard]] bool hasKind(std::uint32_t pool, std::string_view kind) const {
        return pool != kNothingRecorded && pools[pool].settings.kind == kind;
    }
    [[nodiscard]] bool isVirtual(std::uint32_t pool) const { return hasKind(pool, "virtual"); }
};

}  // namespace poolscope::sim::input
