#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "model/executors/fork_join/events.hpp"
#include "sim/events/event.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

/// Checks a run against what any correct pool must do. It knows only the events and keeps its own
/// books, so it shares no mistake with the executor or the replay.
class InvariantChecker final : public Listener {
public:
    explicit InvariantChecker(const Scenario& scenario);

    void on(const Stamp& stamp, const Event& event) override;

    /// The violations, after every task has settled. `quiet`: nothing more could have happened.
    std::vector<std::string> conclude(bool quiet);

private:
    struct Task {
        bool lateComer = false;      ///< Its call began after the pool was shut down.
        bool refusedWorker = false;  ///< It asked for an extra worker in vain.
        bool put = false;            ///< The put handler has it, which goes round the pool.
        bool running = false;
        std::int64_t runs = 0;
        std::int64_t permits = 0;
    };

    struct Pool {
        PoolTraits traits;
        RunState state = RunState::Running;
        std::int64_t mostWorkers = 0;
        std::int64_t workers = 0;
        /// The queued tasks by serial, and whether Java too may leave each without a worker: see
        /// docs/explore.md.
        std::map<std::uint64_t, bool> queued;
        bool mayPut = false;                           ///< Its rejection policy is or was `put`.
        std::map<std::string, int, std::less<>> busy;  ///< How many tasks each worker is in.
    };

    struct Permits {
        std::int64_t out = 0;    ///< Leaked ones too.
        std::string owner{};     ///< Of a lock: the thread that has it,
        std::int64_t holds = 0;  ///< and how many times over.
    };

    struct Calls {
        std::int64_t atWork = 0;
        std::int64_t served = 0;  ///< For callers that have yet to take their answer.
    };

    void check(const auto& /*other*/) {}
    void check(const event::TaskDue& event);
    void check(const event::CallBegin& event);
    void check(const event::Fork& event);
    void check(const event::Block& event);
    void check(const event::Enqueue& event);
    void check(const event::Dequeue& event);
    void check(const event::TaskStart& event);
    void check(const event::TaskEnd& event);
    void check(const event::Settle& event);
    void check(const event::WorkerAdded& event);
    void check(const event::WorkerRefused& event);
    void check(const event::Retire& event);
    void check(const event::Configure& event);
    void check(const event::Interrupt& event);
    void check(const event::StateChange& event);
    void check(const event::Permit& event);
    void check(const event::WaitBegin& event);
    void check(const event::WaitEnd& event);
    void check(const event::Served& event);
    void checkLock(const event::Permit& event);
    void checkPoolAtEnd(bool quiet);
    [[nodiscard]] bool mayBeStranded(const Task& task);

    Pool& pool() { return pools_[stamp_.pool]; }
    /// Null once it has settled.
    Task* find(const TaskRecord& task);
    void fail(const std::string& what);

    const Scenario* scenario_;
    Stamp stamp_{0, {}, 0};
    std::vector<Pool> pools_;
    std::vector<Permits> resources_;
    std::vector<Calls> dependencies_;
    std::map<std::uint64_t, Task> unsettled_;
    std::vector<std::string> violations_;
};

}  // namespace poolscope::sim
