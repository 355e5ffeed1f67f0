#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sim/analysis/findings/backlog.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// How often something happened, and its first case.
struct Occurrences {
    std::int64_t count = 0;
    Nanos firstTime = 0;
    std::string firstTask;

    void note(Nanos now, const TaskLabel* task) {
        if (count++ == 0) noteFirst(now, task);
    }

    /// "first job#3 at 10 ms".
    [[nodiscard]] std::string firstCase() const;

private:
    void noteFirst(Nanos now, const TaskLabel* task);
};

/// The cancelled tasks that sit in a queue. Those that leave it at once do not count.
struct CancelledInQueue {
    std::int64_t present = 0;
    std::int64_t total = 0;
    std::int64_t peak = 0;
    Nanos longest = 0;            ///< The longest time without a moment free of them.
    std::int64_t rejections = 0;  ///< While there were any.

    void add(std::int64_t change, Nanos now);

private:
    Nanos since_ = 0;
    Nanos changedAt_ = 0;
};

struct PeriodicDeath {
    std::string task;
    Nanos time;
};

/// A stretch of one task's life.
struct TaskStretch {
    const Call* call = nullptr;
    Nanos from = 0;
    Nanos to = 0;

    [[nodiscard]] Nanos length() const { return to - from; }
};

struct PoolSymptoms {
    const PoolView* view = nullptr;
    /// The thread count at which the pool stops growing though its maximum is higher, or none.
    std::int64_t ceiling = kUnlimited;
    bool timed = false;
    bool comparesTasks = false;
    std::int64_t nextPoint = 1;  ///< The arrival at which the search is next fed.
    Nanos longRun = 0;           ///< A run no longer than this is not among the longest.
    ShortfallSearch shortfall;
    std::vector<TaskStretch> longestRuns;
    PoolSettings laxest;  ///< The largest core size and keep-alive time that it has had.

    Occurrences queuedBelowMaximum;
    PoolSettings settingsWhenQueued;
    Occurrences queuedFutures;  ///< If it compares tasks.
    Occurrences rejectedWhileIdle;
    std::int64_t mostIdleAtRejection = 0;
    Occurrences discards;
    std::int64_t threadFailures = 0;
    CancelledInQueue cancelled;
    std::vector<PeriodicDeath> periodicDeaths;
    Nanos shutDownAt = kNotYet;
    TaskStretch latest;   ///< If it is timed, the wait that was longest for its period or delay,
    double lateness = 0;  ///< and how many of those it lasted.
    std::int64_t pinned = 0;  ///< Threads that now wait on their carriers,
    double pinnedTime = 0;    ///< and the sum of such waits once the run has ended.

    Nanos pinnedChangedAt = 0;
    std::int64_t refusedWaits = 0;  ///< Managed waits for which no spare was left.

    // The tasks that were lost after the warm-up, by cause.
    Occurrences overflowed;
    Occurrences afterShutdown;
    Occurrences refusedOutside;
    Occurrences outOfThreads;
    /// Children and timeline tasks that failed or were cut short, with nobody to read the result.
    Occurrences endedUnseen;
};

/// The stretch of a source's requests, from the first that was retried to the last.
struct RetryStretch {
    std::uint32_t firstRequest = 0;
    std::uint32_t lastRequest = 0;
    Nanos from = 0;
    Nanos to = 0;
    std::int64_t retries = 0;
    std::int64_t afterTimeouts = 0;
};

/// Watches the events for what the findings need, and the view does not keep.
class Symptoms {
public:
    Symptoms(const Scenario& scenario, const RunView& view);

    void on(Nanos /*now*/, std::size_t /*pool*/, const auto& /*other*/) {}

    void on(Nanos now, std::size_t index, const event::TaskDue& event) {
        backlog_.arrive(now, *event.task);
        PoolSymptoms& pool = pools_[index];
        if (pool.view->arrivals == pool.nextPoint) takePoint(pool, now);
    }

    void on(Nanos now, std::size_t index, const event::Enqueue& event) {
        PoolSymptoms& pool = pools_[index];
        if (pool.ceiling != kUnlimited || pool.comparesTasks) noteQueued(pool, now, event);
        if (recordOf(event.task).cancelled) pool.cancelled.add(1, now);
    }

    void on(Nanos now, std::size_t pool, const event::Dequeue& event) {
        if (recordOf(event.task).cancelled && recordOf(event.task).queued)
            pools_[pool].cancelled.add(-1, now);
    }

    void on(Nanos now, std::size_t pool, const event::Cancel& event) {
        if (event.task->queued) pools_[pool].cancelled.add(1, now);
    }

    void on(Nanos now, std::size_t pool, const event::TaskStart& event) {
        if (pools_[pool].timed) noteDelay(pools_[pool], now, *event.task);
    }

    void on(Nanos now, std::size_t pool, const event::TaskEnd& event) {
        if (now - event.task->started > pools_[pool].longRun)
            noteRun(pools_[pool], now, *event.task);
    }

    void on(Nanos now, std::size_t pool, const event::Settle& event) {
        backlog_.leave(*event.task);
        if (event.fate != Fate::Completed || event.task->queued)
            noteFate(pools_[pool], now, *event.task, event.fate);
    }

    void on(Nanos /*now*/, std::size_t /*pool*/, const event::Response& event) {
        if (event.retries) noteRetry(event);
    }

    void on(Nanos now, std::size_t /*pool*/, const event::Permit& event) {
        using enum event::PermitAction;
        Holding& holding = holdings_[event.resource][event.task->origin];
        // A thread that has leaked a lock can enter it, and leak it, without acquiring it again.
        const bool ends =
            event.action == Releases || (event.action == Leaks && holding.permits > 0);
        if (event.action != Acquires && !ends) return;
        const int change = ends ? -1 : 1;
        holding.permits += change;
        holding.time -= change * static_cast<double>(std::max(now, warmUp_));
    }

    void on(Nanos now, std::size_t pool, const event::Discard& event);
    void on(Nanos now, std::size_t index, const event::Reject& event);
    void on(Nanos now, std::size_t pool, const event::ConnectionRefused& event);
    void on(Nanos now, std::size_t pool, const event::WorkerRefused& event);
    void on(Nanos now, std::size_t pool, const event::Configure& event);
    void on(Nanos now, std::size_t pool, const event::StateChange& event);
    void on(Nanos now, std::size_t pool, const event::Pin& event);
    void on(Nanos now, std::size_t pool, const event::Compensate& event);

    void finish(Nanos end);
    [[nodiscard]] const PoolSymptoms& of(std::size_t pool) const { return pools_[pool]; }
    [[nodiscard]] const RetryStretch& retriesOf(std::size_t source) const {
        return retries_[source];
    }
    [[nodiscard]] const BacklogMeter& backlog() const { return backlog_; }

    /// Whether the task now waits on its carrier.
    [[nodiscard]] bool isPinned(const TaskRecord& task) const {
        return pinnedTasks_.contains(task.serial);
    }

    /// For TimeAccounts::held, after finish().
    [[nodiscard]] std::vector<std::vector<double>> permitTimes() const;

private:
    struct Holding {
        std::int64_t permits = 0;
        double time = 0;  ///< Complete once `permits` are added at the end.
    };

    bool endsUnseen(const TaskRecord& task, Fate fate);
    static void takePoint(PoolSymptoms& pool, Nanos now);
    static void noteQueued(PoolSymptoms& pool, Nanos now, event::Enqueue event);
    static void noteRun(PoolSymptoms& pool, Nanos now, const TaskRecord& task);
    static void noteSettings(PoolSymptoms& pool);
    void noteDelay(PoolSymptoms& pool, Nanos now, const TaskRecord& task) const;
    void noteFate(PoolSymptoms& pool, Nanos now, const TaskRecord& task, Fate fate);
    void noteRetry(const event::Response& response);

    std::vector<PoolSymptoms> pools_;
    std::vector<RetryStretch> retries_;
    BacklogMeter backlog_;
    std::vector<std::vector<Holding>> holdings_;  ///< By resource and origin.
    std::set<std::uint64_t> pinnedTasks_;
    std::optional<std::set<const Call*>> unread_;  ///< Found when first needed.
    const Scenario* scenario_;
    Nanos warmUp_;
    std::optional<std::uint64_t> explained_;  ///< The task whose loss has already been counted.
};

}  // namespace poolscope::sim
