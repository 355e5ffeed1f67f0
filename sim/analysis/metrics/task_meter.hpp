#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "sim/analysis/metrics/origin.hpp"
#include "sim/analysis/metrics/task_totals.hpp"
#include "sim/events/event.hpp"

namespace poolscope::sim {

/// Counts and times tasks, by origin and by the span in which they were due.
class TaskMeter {
public:
    /// In nanoseconds after the warm-up, summed over tasks.
    struct Stays {
        double queued = 0;
        double running = 0;
    };

    explicit TaskMeter(const Scenario& scenario);

    void on(Nanos /*now*/, const auto& /*other*/) {}

    [[gnu::always_inline]] void on(Nanos /*now*/, const event::TaskDue& event) {
        const TaskRecord& task = *event.task;
        if (task.source == kNoSource) return;
        if (task.attempt > 1) return noteRetry(task);
        record(task, task.due, [](Cell& cell) { ++cell.requests.total; });
    }

    [[gnu::always_inline]] void on(Nanos now, const event::TaskStart& event) {
        const TaskRecord& task = *event.task;
        if (task.due < warmUp_) [[unlikely]]
            addStay(&Stays::queued, task, task.due, now);
        record(
            task, task.due,
            [ wait = now - task.due, byCaller = task.ranOnCaller ](Cell & cell)
                __attribute__((always_inline)) {
                    cell.wait.whole.add(wait);
                    cell.callerRan += byCaller ? 1 : 0;
                });
    }

    [[gnu::always_inline]] void on(Nanos now, const event::TaskEnd& event) {
        const TaskRecord& task = *event.task;
        if (task.due < warmUp_) [[unlikely]]
            addStay(&Stays::running, task, task.started, now);
        if (event.outcome != Fate::Completed) return noteBadEnd(now, task);
        record(
            task, task.due,
            [ ran = now - task.started, latency = now - task.due ](Cell & cell)
                __attribute__((always_inline)) {
                    cell.service.whole.add(ran);
                    cell.latency.whole.add(latency);
                });
    }

    [[gnu::always_inline]] void on(Nanos now, const event::Settle& event) {
        const TaskRecord& task = *event.task;
        const auto counter = kFateCounters[static_cast<std::size_t>(event.fate)];
        record(task, task.due, [counter](Cell& cell) { ++(cell.*counter); });
        if (event.fate == Fate::Completed)
            inWindows(task, task.ended, [](Cell& cell) { ++cell.completions; });
        if (task.ended == kNotYet || stopped_) noteUnended(now, task, event.fate);
    }

    [[gnu::always_inline]] void on(Nanos now, const event::Response& event) {
        if (event.answer != event::Answer::Succeeded) return noteSetback(now, event);
        record(
            *event.task, event.firstDue,
            [ now, since = event.firstDue ](Cell & cell) __attribute__((always_inline)) {
                ++cell.requests.succeeded;
                if (cell.timesRequests) cell.requests.latency.whole.add(ageAt(now, since));
            });
        inWindows(*event.task, now, [](Cell& cell) { ++cell.requests.successes; });
    }

    /// The run has stopped, so the tasks that settle from now on are those that it left behind.
    void stop() { stopped_ = true; }

    void finish(Nanos end);

    // After finish().

    /// The source's unanswered requests that are no older than this were merely in flight.
    void setPatience(std::size_t source, Nanos patience);

    [[nodiscard]] const TaskTotals& ofOrigin(std::size_t origin) const { return run_[origin]; }
    [[nodiscard]] Stays staysOf(std::size_t origin) const;

    /// Of the whole run, a pool or a source.
    [[nodiscard]] TaskTotals of(const MetricOwner& owner) const;

private:
    struct Cell : TaskTotals {
        /// Until the first setback each request's latency is its task's, and is recorded once.
        bool timesRequests = false;

        void startTimingRequests();
    };

    struct WindowCells {
        Nanos from;
        Nanos to;
        std::vector<Cell> cells;
    };

    static Nanos ageAt(Nanos now, Nanos since) { return now > since ? now - since : 0; }

    [[gnu::always_inline]] void record(const TaskRecord& task, Nanos due, auto update) {
        record(task.origin, due, update);
    }

    [[gnu::always_inline]] void record(std::size_t origin, Nanos due, auto update) {
        if (due < lastBound_) [[unlikely]] {
            inWindows(origin, due, update);
            if (due < warmUp_) return;
        }
        update(run_[origin]);
    }

    [[gnu::always_inline]] void inWindows(const TaskRecord& task, Nanos time, auto update) {
        if (time < lastBound_) inWindows(task.origin, time, update);
    }

    [[gnu::noinline]] void inWindows(std::size_t origin, Nanos time, auto update) {
        for (WindowCells& window : windows_) {
            if (time >= window.from && time < window.to) update(window.cells[origin]);
        }
    }

    void noteRetry(const TaskRecord& task);
    void noteBadEnd(Nanos now, const TaskRecord& task);
    void noteUnended(Nanos now, const TaskRecord& task, Fate fate);
    void noteSetback(Nanos now, const event::Response& response);
    void addStay(double Stays::*stay, const TaskRecord& task, Nanos from, Nanos to);
    [[nodiscard]] bool clientCancelled(Nanos now, const TaskRecord& task) const;

    const Scenario* scenario_;
    Nanos warmUp_;
    Nanos lastBound_;  ///< From here on no task is in the warm-up or in a window.
    bool stopped_ = false;
    std::vector<Cell> run_;
    std::vector<WindowCells> windows_;
    std::vector<Stays> unsampled_;  ///< What `wait` and `service` leave out.
    /// When each request that waits to be retried was first due, by its source and number.
    std::unordered_map<std::uint64_t, Nanos> backingOff_;
};

}  // namespace poolscope::sim
