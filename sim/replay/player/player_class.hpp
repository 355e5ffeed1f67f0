#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "model/pool/thread_pool.hpp"
#include "sim/replay/machine/cpus.hpp"
#include "sim/replay/machine/permits.hpp"
#include "sim/replay/machine/stage.hpp"
#include "sim/replay/player/pool_hooks.hpp"
#include "sim/replay/player/timeline_cursor.hpp"
#include "sim/replay/player/watchdog.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/replay/source/source_player.hpp"
#include "sim/replay/task/ledger.hpp"

namespace poolscope::sim {

/// Plays one scenario on the real executor, as the application around it would: it makes the
/// calls, is the body of every task, and records each task's fate. It holds no rule of the pool's.
/// Include player.hpp, which adds the methods' definitions.
template <class R>
class Player {
public:
    using Tasks = Ledger<R, Player>;
    using Handle = typename Tasks::Handle;

    Player(const Scenario& scenario, const RunOptions& options);

    /// The one that is playing on this OS thread.
    static Player& current() { return *Current::player; }

    // run.hpp

    /// Plays to the end, and settles every task.
    Result play();

    Stage& stage() { return stage_; }
    Tasks& ledger() { return ledger_; }
    Watchdog& watchdog() { return watchdog_; }

    // hand_over.hpp

    /// The task is not yet announced.
    Handle makeTask(const Plan& plan, PlayedTask* parent, Nanos due, std::uint32_t number,
                    Random stream);
    Error handOver(const Handle& handle);
    void noteBlocked(PlayedTask& task);

    // calls.hpp

    /// Makes a call that names `task`.
    std::string_view callOnTask(const Call& call, PlayedTask* task, PlayedTask* inTask);

    // body.hpp

    Ending runBody(PlayedTask& task);

    // fates.hpp

    /// Does nothing if the task has settled already.
    void settle(PlayedTask& task, Fate fate);
    /// The task will not run again. `fate` applies if it has never run.
    void abandon(PlayedTask& task, Fate fate);
    void noteHandOverThrew(PlayedTask& task);
    void noteCancel(PlayedTask& task);
    void noteInterrupt(PlayedTask& task, const SimThread& runner);

private:
    using Pool = ThreadPool<R, PoolHooks<R, Player>>;

    /// Makes a player current for as long as any of its tasks exists.
    struct Current {
        static inline thread_local constinit Player* player = nullptr;
        explicit Current(Player* inner) : outer(std::exchange(player, inner)) {}
        Current(const Current&) = delete;
        Current& operator=(const Current&) = delete;
        ~Current() { player = outer; }
        Player* outer;
    };

    /// What a call gives back: Java's error, or else a result.
    struct Reply {
        std::string_view error{};
        event::CallResult result{};
    };

    // run.hpp
    void startTimeline();
    void playCaller(TimelineCursor& cursor);
    [[nodiscard]] Random timelineStream(const TimelineCursor::Position& position) const;
    void settleUnmadeCalls(TimelineCursor& cursor);
    void startSources();
    [[nodiscard]] bool willBeCancelled(const TaskRecord* task) const;
    EndState endState(const std::vector<Handle>& tasks);

    // hand_over.hpp
    Error giveToPool(const Handle& handle);
    void remember(const Handle& handle);
    PlayedTask* lookUp(const std::string& name, PlayedTask* inTask);

    // calls.hpp
    std::string_view perform(const Plan& plan, PlayedTask* inTask, Nanos due, std::int64_t repeat,
                             Random stream);
    Reply replyOnTask(const Call& call, PlayedTask& task, PlayedTask* inTask);
    std::string_view callOnPool(const Call& call);
    Reply replyOnPool(const Call& call, Pool& pool);
    Reply shutdownNow(Pool& pool);
    [[nodiscard]] bool mayWaitUntil(Nanos deadline);
    Error awaitTask(PlayedTask& task, PlayedTask* inTask, Nanos deadline);
    void beginWait(const event::Wait& wait);
    void endWait(const event::Wait& wait, Nanos since, event::WaitOutcome outcome);

    // body.hpp
    Fate runSteps(PlayedTask& task);
    std::string_view runStep(const Plan& step, PlayedTask& task, std::int64_t repeat,
                             Random stream);
    bool sleep(Nanos length, bool interruptible);
    void compute(PlayedTask& task, Nanos work);
    bool throwsAtEnd(PlayedTask& task);
    bool acquire(PlayedTask& task, std::size_t resource);
    void release(PlayedTask& task, std::size_t resource);
    void releaseAll(PlayedTask& task);

    // The ledger outlives all that holds tasks, which is everything below it.
    Current current_{this};
    Stage stage_;
    Watchdog watchdog_{stage_};
    Tasks ledger_;
    std::vector<std::unique_ptr<Pool>> pools_;
    std::vector<std::unique_ptr<SourcePlayer<Player>>> sources_;
    const RunOptions* options_;

    std::vector<Plan> timeline_;
    std::deque<TimelineCursor> callers_;
    TaskNames named_;
    typename Tasks::Scope byName_;
    Cpus cpus_;
    std::deque<Permits<R>> resources_;
    std::map<std::uint64_t, std::pair<const SimThread*, Wait>> waits_;  ///< By thread number.

    // What the latest Return event points to.
    std::vector<std::string> drainedIds_;
    PoolStats stats_;
};

}  // namespace poolscope::sim
