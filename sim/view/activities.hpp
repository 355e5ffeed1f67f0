#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/events/event.hpp"

namespace poolscope::sim {

/// Something that a thread has begun and not yet ended. They nest: a task makes a call, which runs
/// a task, which waits.
struct Activity {
    enum class Kind : std::uint8_t { Call, Run, Wait, Compute };

    Kind kind = Kind::Call;
    Nanos since = 0;
    std::string task{};  ///< The id of the task that runs, is awaited, or is named by the call.
    std::optional<std::uint64_t> serial{};  ///< That task's, if it exists.
    const Call* call = nullptr;             ///< Of a Call.
    event::WaitReason reason{};             ///< Of a Wait,
    std::size_t subject = 0;                ///< with its pool, resource or dependency.
};

/// Where a worker is in its loop.
enum class Phase : std::uint8_t {
    Starting,
    Took,
    Running,
    Done,
    Idle,
    TimedOut,
    Woken,
    Leaving,
    Gone
};

struct ThreadView {
    std::string name;
    std::uint64_t order = 0;            ///< In which the threads appeared.
    std::optional<std::size_t> pool{};  ///< Only a worker has a pool and a phase.
    Phase phase = Phase::Starting;
    std::string held{};             ///< The task that a worker has but does not run.
    Nanos deadline = kForever;      ///< When an idle worker's keep-alive time runs out.
    std::vector<Activity> stack{};  ///< Outermost first.
};

struct QueuedTask {
    std::string id;
    std::uint64_t order = 0;  ///< Of arrival in the queue.
    Nanos due = 0;
    int priority = 0;
    bool cancelled = false;
};

/// What each thread is in the middle of, and what each queue holds. What it gives is valid until
/// the next event.
class Activities {
public:
    using Queue = std::map<std::uint64_t, QueuedTask>;  ///< By serial.

    explicit Activities(std::size_t pools) : queues_(pools) {}

    void on(const Stamp& stamp, const Event& event);

    /// Outermost first.
    [[nodiscard]] std::span<const Activity> of(std::string_view thread) const;

    /// The call that the thread makes or waits in, unless it runs a task within that call.
    [[nodiscard]] const Activity* openCall(std::string_view thread) const;

    /// The workers, and the callers that are in a call, oldest first.
    [[nodiscard]] std::vector<const ThreadView*> threads() const;

    [[nodiscard]] const Queue& queue(std::size_t pool) const { return queues_[pool]; }

    // What the latest event did, if it did so.
    [[nodiscard]] const ThreadView* changed() const { return changed_; }
    [[nodiscard]] const Activity* begun() const { return begun_; }
    [[nodiscard]] const Activity* ended() const { return ended_ ? &*ended_ : nullptr; }
    [[nodiscard]] const QueuedTask* dequeued() const {
        return dequeued_ ? &dequeued_.mapped() : nullptr;
    }

private:
    struct Fold;

    std::map<std::string, ThreadView, std::less<>> threads_;
    std::vector<Queue> queues_;
    std::uint64_t appeared_ = 0;
    ThreadView* changed_ = nullptr;
    const Activity* begun_ = nullptr;
    std::optional<Activity> ended_;
    Queue::node_type dequeued_;
};

/// A request that waits for a connector has no thread yet.
constexpr bool holdsThread(const event::Wait& wait) {
    return wait.reason != event::WaitReason::Connection;
}

/// The task that an event is about, or null. For a wait, that is the one that is held up.
const TaskRecord* taskOf(const Event& event);

}  // namespace poolscope::sim
