#include "sim/analysis/metrics/task_meter.hpp"

#include <algorithm>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr int kRequestNumberBits = 32;

std::uint64_t requestKey(const TaskRecord& task) {
    return static_cast<std::uint64_t>(task.source) << kRequestNumberBits | task.number;
}

}  // namespace

void TaskMeter::Cell::startTimingRequests() {
    if (!std::exchange(timesRequests, true)) requests.latency.whole = latency.whole;
}

TaskMeter::TaskMeter(const Scenario& scenario)
    : scenario_(&scenario),
      warmUp_(scenario.warmUp),
      lastBound_(warmUp_),
      run_(originCount(scenario)),
      unsampled_(run_.size()) {
    for (std::size_t origin = 0; origin < run_.size(); ++origin) {
        run_[origin].timesRequests =
            origin >= scenario.sources.size() || isPeriodic(scenario.sources[origin].call.verb);
    }
    for (const Window& window : scenario.windows) {
        windows_.push_back({window.from, window.to, run_});
        lastBound_ = std::max(lastBound_, window.to);
    }
}

void TaskMeter::noteRetry(const TaskRecord& task) {
    backingOff_.erase(requestKey(task));
    record(task, task.due, [](Cell& cell) {
        cell.startTimingRequests();
        ++cell.requests.retries;
    });
}

void TaskMeter::noteBadEnd(Nanos now, const TaskRecord& task) {
    const bool cutShort = clientCancelled(now, task);
    record(task, task.due, [&](Cell& cell) {
        cell.startTimingRequests();
        cell.service.whole.add(now - task.started);
        (cutShort ? cell.latency.cutShort : cell.latency.whole).add(now - task.due);
    });
}

void TaskMeter::noteUnended(Nanos now, const TaskRecord& task, Fate fate) {
    // A periodic task has the fate of its last run, even if the next one is long overdue.
    const bool overdueRun = stopped_ && task.queued && !task.cancelled && task.due < now;
    if (task.ended != kNotYet && !overdueRun) return;
    const bool running = task.started != kNotYet && task.ended == kNotYet;
    addStay(running ? &Stays::running : &Stays::queued, task, running ? task.started : task.due,
            now);
    if (fate == Fate::Cancelled && clientCancelled(now, task)) {
        record(task, task.due, [](Cell& cell) {
            ++cell.wait.unseen;
            ++cell.latency.unseen;
        });
    }
    if (fate != Fate::Unfinished && !overdueRun) return;
    const Nanos age = ageAt(now, task.due);
    record(task, task.due, [&](Cell& cell) {
        if (fate == Fate::Unfinished)
            cell.oldestUnfinished = std::max(cell.oldestUnfinished.value_or(0), age);
        if (task.due > now) return;
        if (!running) cell.wait.open.add(age);
        cell.latency.open.add(age);
    });
}

void TaskMeter::noteSetback(Nanos now, const event::Response& response) {
    using event::Answer;
    const TaskRecord& task = *response.task;
    if (response.retries) backingOff_[requestKey(task)] = response.firstDue;
    const Nanos age = ageAt(now, response.firstDue);
    record(task, response.firstDue, [&](Cell& cell) {
        cell.startTimingRequests();
        RequestTotals& requests = cell.requests;
        if (response.retries) return;
        if (response.answer == Answer::TimedOut) {
            ++requests.timedOut;
            requests.latency.cutShort.add(age);
        } else if (response.answer == Answer::Failed) {
            ++requests.failed;
            requests.latency.whole.add(age);
        } else if (response.answer == Answer::Rejected) {
            ++requests.rejected;
            requests.latency.refused.add(age);
        } else if (task.fate == Fate::Unfinished) {
            requests.latency.open.add(age);
        }
    });
}

void TaskMeter::addStay(double Stays::*stay, const TaskRecord& task, Nanos from, Nanos to) {
    unsampled_[task.origin].*stay += static_cast<double>(ageAt(to, std::max(from, warmUp_)));
}

bool TaskMeter::clientCancelled(Nanos now, const TaskRecord& task) const {
    if (!task.cancelled || task.source == kNoSource) return false;
    const Source& source = scenario_->sources[static_cast<std::size_t>(task.source)];
    return source.cancelOnTimeout && source.timeout &&
           now - (task.due - task.call->delay) >= *source.timeout;
}

void TaskMeter::finish(Nanos end) {
    // The map's order cannot show, since a histogram has none.
    for (const auto& [key, firstDue] : backingOff_) {
        const Nanos age = ageAt(end, firstDue);
        record(static_cast<std::size_t>(key >> kRequestNumberBits), firstDue,
               [age](Cell& cell) { cell.requests.latency.open.add(age); });
    }
    for (std::size_t origin = 0; origin < run_.size(); ++origin) {
        Cell& cell = run_[origin];
        cell.completions = cell.completed;
        cell.requests.successes = cell.requests.succeeded;
        cell.startTimingRequests();
        for (WindowCells& window : windows_) window.cells[origin].startTimingRequests();
    }
}

void TaskMeter::setPatience(std::size_t source, Nanos patience) {
    const auto apply = [patience](RequestTotals& requests) {
        const Histogram& ages = requests.latency.open;
        requests.inFlight = ages.count() - countAbove(ages, patience);
    };
    apply(run_[source].requests);
    for (WindowCells& window : windows_) apply(window.cells[source].requests);
}

TaskMeter::Stays TaskMeter::staysOf(std::size_t origin) const {
    return {sumOf(run_[origin].wait.whole) + unsampled_[origin].queued,
            sumOf(run_[origin].service.whole) + unsampled_[origin].running};
}

TaskTotals TaskMeter::of(const MetricOwner& owner) const {
    const std::vector<Cell>& cells = owner.span == 0 ? run_ : windows_[owner.span - 1].cells;
    if (owner.part == kOfSource) return static_cast<const TaskTotals&>(cells[owner.index]);
    TaskTotals totals;
    for (std::size_t origin = 0; origin < cells.size(); ++origin) {
        if (owner.part == kOfRun || poolOfOrigin(*scenario_, origin) == owner.index)
            totals.merge(cells[origin]);
    }
    return totals;
}

}  // namespace poolscope::sim
