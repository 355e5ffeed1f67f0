#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/replay/machine/stage.hpp"
#include "sim/replay/player/invoke.hpp"
#include "sim/replay/player/named_tasks.hpp"
#include "sim/replay/player/pool_set.hpp"
#include "sim/replay/player/steps.hpp"
#include "sim/replay/player/timeline_cursor.hpp"
#include "sim/replay/player/watchdog.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/replay/source/source_player.hpp"
#include "sim/replay/task/ledger.hpp"

namespace poolscope::sim {

/// Runs one scenario on the real executors, as the application around it would: it makes the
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
    Pools<R, Player>& pools() { return pools_; }
    Watchdog& watchdog() { return watchdog_; }

    // submit.hpp

    /// The task is not yet announced.
    Handle makeTask(const Plan& plan, std::uint16_t origin, PlayedTask* parent, Nanos due,
                    std::uint32_t number, TaskDraw draw);
    Handle announceTask(const Plan& plan, const CallContext& context, std::uint32_t number);
    Error submit(const Handle& handle);
    /// The one copy of submit() for all but sources.
    [[gnu::noinline]] Error submitNew(const Handle& handle) { return submit(handle); }
    /// The task's pool is about to make its caller wait.
    void noteBlocked(PlayedTask& task);
    void noteUnblocked(PlayedTask& task, Nanos since, Error error);

    // calls.hpp

    /// Makes any call, or takes any step. Gives Java's error, or an empty one.
    std::string_view perform(const Plan& plan, const CallContext& context);
    /// Makes a call that names `task`, which is null if there is no such task.
    std::string_view callOnTask(const Call& call, PlayedTask* task, const Waiter& waiter);
    bool cancel(PlayedTask& task, bool interrupt);
    Error get(PlayedTask& task, Waiter waiter, Nanos deadline);

    // body.hpp

    /// A ThreadPoolExecutor's worker has the whole of it inlined, and all else shares one copy.
    Ending runBody(PlayedTask& task);
    [[gnu::noinline]] Ending runBodyApart(PlayedTask& task) { return runBody(task); }

    // fates.hpp

    /// Does nothing if the task has settled already.
    [[gnu::noinline]] void settle(PlayedTask& task, Fate fate) { settleInline(task, fate); }
    /// The task will not run again. `fate` applies if it has never run.
    void abandon(PlayedTask& task, Fate fate);
    void noteSubmitThrew(PlayedTask& task);
    void noteCancel(PlayedTask& task);
    void noteInterrupt(PlayedTask& task, const SimThread& runner);

private:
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
    EndState endState();

    // calls.hpp
    std::string_view traced(const Call& call, const PlayedTask* task, const auto& make);
    Reply shutdownNow(std::size_t pool);
    Reply awaitTermination(const Call& call, const Waiter& waiter);
    Reply close(std::size_t index, const Waiter& waiter);

    // body.hpp
    Fate runOwnSteps(PlayedTask& task);
    bool throwsAtEnd(PlayedTask& task);

    // fates.hpp
    void settleInline(PlayedTask& task, Fate fate);
    void settleExtras(PlayedTask& task);

    // The ledger outlives all that holds tasks, which is everything below it.
    Current current_{this};
    Stage stage_;
    Watchdog watchdog_{stage_};
    Tasks ledger_;
    Pools<R, Player> pools_;
    Waits<R> waits_{stage_};
    bool stopped_ = false;
    std::vector<std::unique_ptr<SourcePlayer<Player>>> sources_;
    const RunOptions* options_;

    std::vector<Plan> timeline_;
    std::deque<TimelineCursor> callers_;
    NamedTasks<R, Player> named_{stage_.scenario(), ledger_};
    Resources<R, Player> resources_{stage_, ledger_, waits_};
    Steps<R, Player> steps_{*this, waits_, resources_};
    Invoker<R, Player> invoker_{*this, waits_};

    // What the latest Return event points to.
    std::vector<std::string> drainedIds_;
    PoolStats stats_;
};

}  // namespace poolscope::sim
