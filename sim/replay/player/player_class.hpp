#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/replay/machine/cpus.hpp"
#include "sim/replay/machine/dependencies.hpp"
#include "sim/replay/machine/permits.hpp"
#include "sim/replay/machine/remote_server.hpp"
#include "sim/replay/machine/stage.hpp"
#include "sim/replay/player/pool_set.hpp"
#include "sim/replay/player/timeline_cursor.hpp"
#include "sim/replay/player/watchdog.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/replay/source/source_player.hpp"
#include "sim/replay/task/ledger.hpp"

namespace poolscope::sim {

class InvokedTasks;

/// Who makes a call that may wait, and how.
struct Waiter {
    PlayedTask* task = nullptr;  ///< Null for a caller.
    Blocking blocking{};
};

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
    Watchdog& watchdog() { return watchdog_; }

    // submit.hpp

    /// The task is not yet announced.
    Handle makeTask(const Plan& plan, std::uint16_t origin, PlayedTask* parent, Nanos due,
                    std::uint32_t number, TaskDraw draw);
    Error submit(const Handle& handle);
    /// The task's pool is about to make its caller wait.
    void noteBlocked(PlayedTask& task);
    void noteUnblocked(PlayedTask& task, Nanos since, Error error);

    // calls.hpp

    /// Makes a call that names `task`, which is null if there is no such task.
    std::string_view callOnTask(const Call& call, PlayedTask* task, const Waiter& waiter);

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

    // submit.hpp
    Handle announceTask(const Plan& plan, const Occasion& occasion, std::uint32_t number);
    /// The one copy of submit() for all but sources.
    [[gnu::noinline]] Error submitNew(const Handle& handle) { return submit(handle); }

    // named_tasks.hpp
    void remember(const Handle& handle);
    std::string_view forEachNamed(const std::string& name, PlayedTask* inTask, const auto& call);

    // calls.hpp
    std::string_view perform(const Plan& plan, const Occasion& occasion);
    std::string_view traced(const Call& call, const PlayedTask* task, const auto& make);
    bool cancel(PlayedTask& task, bool interrupt);
    Error get(PlayedTask& task, Waiter waiter, Nanos deadline);
    Reply shutdownNow(std::size_t pool);
    Reply awaitTermination(const Call& call, const Waiter& waiter);
    Reply close(std::size_t index, const Waiter& waiter);

    // invoke.hpp
    Error invoke(const Plan& plan, const Occasion& occasion);
    Error invokeAll(const Plan& plan, const Occasion& occasion, Invocation<R>& invocation);
    Error invokeAny(const Plan& plan, const Occasion& occasion, Invocation<R>& invocation);
    Error submitNext(InvokedTasks& next, const Occasion& occasion, Invocation<R>& invocation,
                     bool reportsEnd);
    Error awaitAny(Invocation<R>& invocation, Waiter waiter, Nanos deadline);

    // waits.hpp
    [[nodiscard]] Nanos deadlineAfter(std::optional<Nanos> timeout) const;
    bool mayWaitUntil(Nanos deadline);
    ExecutorService<R>* watchingExecutor();
    Error beginBlocking(const TaskRecord* task, Blocking how);
    void endBlocking(const TaskRecord* task, Blocking how);
    Error beginWait(const event::Wait& wait, Blocking how);
    void endWait(const event::Wait& wait, Nanos since, Error error);
    Error wait(const event::Wait& wait, Blocking how, const auto& await);

    // body.hpp
    Fate runOwnSteps(PlayedTask& task);
    bool throwsAtEnd(PlayedTask& task);

    // steps.hpp
    std::string_view runSteps(PlayedTask& task, const Plan& plan, Random stream);
    std::string_view runStep(PlayedTask& task, const Plan& step, Random stream, Nanos drawn);
    Error takeTime(PlayedTask& task, const Plan& step, Nanos length, bool leaks);
    Error pause(Nanos length, bool interruptible);
    Error sleep(PlayedTask& task, const Plan& plan, Nanos length);
    Error sleepWatched(PlayedTask& task, const Plan& plan, Nanos length);
    void compute(PlayedTask& task, Nanos work);
    Error callDependency(PlayedTask& task, const Plan& plan, Random stream);
    Error acquire(PlayedTask& task, const Plan& plan, bool leaks);
    Error awaitPermit(PlayedTask& task, const Plan& plan, bool& waited, const auto& await);
    void release(PlayedTask& task, std::size_t resource);
    void releaseAll(PlayedTask& task);
    std::string_view useForSteps(PlayedTask& task, const Plan& plan, Random stream);

    // fates.hpp
    void settleInline(PlayedTask& task, Fate fate);
    void settleExtras(PlayedTask& task);

    // The ledger outlives all that holds tasks, which is everything below it.
    Current current_{this};
    Stage stage_;
    Watchdog watchdog_{stage_};
    Tasks ledger_;
    Pools<R, Player> pools_;
    bool watchesWaits_ = false;  ///< Some pool does.
    bool stopped_ = false;
    std::vector<std::unique_ptr<SourcePlayer<Player>>> sources_;
    const RunOptions* options_;

    std::vector<Plan> timeline_;
    std::deque<TimelineCursor> callers_;
    TaskNames named_;
    typename Tasks::Scope byName_;
    Cpus cpus_;
    std::vector<std::unique_ptr<Permits<R>>> resources_;
    Dependencies dependencies_;
    std::vector<std::unique_ptr<RemoteServer>>
        servers_;                           ///< Null for a dependency with no capacity.
    std::list<Invocation<R>> invocations_;  ///< Those under way. No stack may own them.

    // What the latest Return event points to.
    std::vector<std::string> drainedIds_;
    PoolStats stats_;
};

}  // namespace poolscope::sim
