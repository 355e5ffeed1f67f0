#include "sim/analysis/findings/symptoms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/metrics/origin.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kLongestRunsKept = 512;

/// The calls that hand over a task which no step names, and which invokeAny does not race.
std::set<const Call*> unreadTasks(const Scenario& scenario) {
    std::set<std::string> named;
    forEachCall(scenario, [&named](const Call& call) {
        const std::string id = call.task.substr(call.task.rfind('/') + 1);
        if (namesTask(call.verb)) named.insert(id.substr(0, id.find('#')));
    });
    std::set<const Call*> unread;
    std::set<const Call*> raced;
    forEachCall(scenario, [&](const Call& call) {
        if (call.verb == Verb::InvokeAny) {
            for (const Call& task : call.steps) raced.insert(&task);
        }
        if (!named.contains(call.id) && !raced.contains(&call)) unread.insert(&call);
    });
    return unread;
}

}  // namespace

void Occurrences::noteFirst(Nanos now, const TaskLabel* task) {
    firstTime = now;
    firstTask = taskId(recordOf(task));
}

std::string Occurrences::firstCase() const {
    return fmt::format("{}{} at {}", count == 1 ? "" : "first ", firstTask, timeText(firstTime));
}

void CancelledInQueue::add(std::int64_t change, Nanos now) {
    if (present == 0) since_ = now;
    if (now > changedAt_) peak = std::max(peak, present);
    longest = std::max(longest, now - since_);
    changedAt_ = now;
    present += change;
    total += std::max<std::int64_t>(change, 0);
}

Symptoms::Symptoms(const Scenario& scenario, const RunView& view)
    : pools_(scenario.pools.size()),
      retries_(scenario.sources.size()),
      backlog_(originCount(scenario)),
      holdings_(scenario.resources.size(), std::vector<Holding>(originCount(scenario))),
      scenario_(&scenario),
      warmUp_(scenario.warmUp) {
    for (std::size_t index = 0; index < pools_.size(); ++index) {
        PoolSymptoms& pool = pools_[index];
        pool.view = &view.pool(index);
        pool.laxest = settingsOf(pool.view->spec);
        pool.timed = traitsOf(pool.view->spec).timed;
        pool.comparesTasks = pool.view->spec.queue.type == QueueType::Priority;
        noteSettings(pool);
    }
}

void Symptoms::on(Nanos now, std::size_t pool, const event::Discard& event) {
    pools_[pool].discards.note(now, event.task);
}

void Symptoms::on(Nanos now, std::size_t index, const event::Reject& event) {
    PoolSymptoms& pool = pools_[index];
    if (pool.shutDownAt != kNotYet) return;
    if (pool.cancelled.present > 0) ++pool.cancelled.rejections;
    if (pool.view->idle <= 0) return;
    pool.rejectedWhileIdle.note(now, event.task);
    pool.mostIdleAtRejection = std::max(pool.mostIdleAtRejection, pool.view->idle);
}

void Symptoms::on(Nanos now, std::size_t pool, const event::ConnectionRefused& event) {
    explained_ = recordOf(event.task).serial;
    if (now >= warmUp_) pools_[pool].refusedOutside.note(now, event.task);
}

void Symptoms::on(Nanos now, std::size_t pool, const event::WorkerRefused& event) {
    if (event.cause < event::WorkerRefusal::NoThread) return;
    ++pools_[pool].threadFailures;
    if (event.task == nullptr || event.cause != event::WorkerRefusal::OutOfThreads) return;
    explained_ = recordOf(event.task).serial;
    if (now >= warmUp_) pools_[pool].outOfThreads.note(now, event.task);
}

void Symptoms::on(Nanos /*now*/, std::size_t pool, const event::Configure& /*event*/) {
    noteSettings(pools_[pool]);
}

void Symptoms::on(Nanos now, std::size_t pool, const event::StateChange& /*event*/) {
    if (pools_[pool].shutDownAt == kNotYet) pools_[pool].shutDownAt = now;
}

void Symptoms::on(Nanos now, std::size_t pool, const event::Pin& event) {
    pools_[pool].pinned += event.pinned ? 1 : -1;
    if (event.pinned) {
        pinnedTasks_.insert(recordOf(event.task).serial);
    } else {
        pinnedTasks_.erase(recordOf(event.task).serial);
    }
    pools_[pool].pinnedChangedAt = now;
    pools_[pool].pinnedTime +=
        static_cast<double>(std::max(now, warmUp_)) * (event.pinned ? -1 : 1);
}

void Symptoms::on(Nanos now, std::size_t pool, const event::Compensate& event) {
    if (event.action == event::Compensation::AtLimit && now >= warmUp_) ++pools_[pool].refusedWaits;
}

std::vector<std::vector<double>> Symptoms::permitTimes() const {
    std::vector<std::vector<double>> times;
    for (const std::vector<Holding>& resource : holdings_) {
        std::vector<double>& ofOrigins = times.emplace_back();
        for (const Holding& holding : resource) ofOrigins.push_back(holding.time);
    }
    return times;
}

bool Symptoms::endsUnseen(const TaskRecord& task, Fate fate) {
    // A task that the scenario tells to throw is meant to.
    const bool failed =
        fate == Fate::Failed && task.call->throws == Throws::Never && task.call->throwsOnRun == 0;
    const bool cutShort = (fate == Fate::Cancelled || fate == Fate::Interrupted) &&
                          (task.parent == nullptr || !task.parent->cancelled);
    if (task.source != kNoSource || (!failed && !cutShort)) return false;
    if (!unread_) unread_ = unreadTasks(*scenario_);
    return unread_->contains(task.call);
}

void Symptoms::finish(Nanos end) {
    for (std::vector<Holding>& resource : holdings_) {
        for (Holding& holding : resource)
            holding.time +=
                static_cast<double>(holding.permits) * static_cast<double>(std::max(end, warmUp_));
    }
    for (PoolSymptoms& pool : pools_) {
        pool.cancelled.add(0, end);
        pool.pinnedTime +=
            static_cast<double>(pool.pinned) * static_cast<double>(std::max(end, warmUp_));
    }
}

/// Every arrival of a small run, and one in 64 of a large one.
void Symptoms::takePoint(PoolSymptoms& pool, Nanos now) {
    const PoolView& view = *pool.view;
    pool.shortfall.add(
        {now, view.arrivals, view.busy.rises(), view.busy.areaAt(now), view.threads.value()});
    pool.nextPoint += std::min<std::int64_t>(1 + view.arrivals / 256, 64);
}

void Symptoms::noteQueued(PoolSymptoms& pool, Nanos now, event::Enqueue event) {
    const PoolView& view = *pool.view;
    if (view.threads.value() >= pool.ceiling &&
        static_cast<std::int64_t>(event.queued) > view.idle) {
        pool.queuedBelowMaximum.note(now, event.task);
        pool.settingsWhenQueued = settingsOf(view.spec);
    }
    if (pool.comparesTasks && recordOf(event.task).call->verb != Verb::Execute)
        pool.queuedFutures.note(now, event.task);
}

void Symptoms::noteRun(PoolSymptoms& pool, Nanos now, const TaskRecord& task) {
    if (task.ranOnCaller) return;
    std::vector<TaskStretch>& runs = pool.longestRuns;
    runs.push_back({task.call, task.started, now});
    if (runs.size() < 2 * kLongestRunsKept) return;
    std::vector<Nanos> lengths;
    lengths.reserve(runs.size());
    for (const TaskStretch& run : runs) lengths.push_back(run.length());
    std::nth_element(lengths.begin(), lengths.begin() + kLongestRunsKept - 1, lengths.end());
    pool.longRun = lengths[kLongestRunsKept - 1];
    std::erase_if(runs, [&](const TaskStretch& run) { return run.length() <= pool.longRun; });
}

void Symptoms::noteSettings(PoolSymptoms& pool) {
    const PoolSpec& spec = pool.view->spec;
    const PoolTraits traits = traitsOf(spec);
    pool.laxest.core = std::max(pool.laxest.core, spec.corePoolSize);
    pool.laxest.keepAlive = std::max(pool.laxest.keepAlive, spec.keepAliveTime);
    const int ceiling = std::max(spec.corePoolSize, 1);
    const bool capped = traits.isThreadPool && !traits.growsPastCore && !traits.timed &&
                        spec.maximumPoolSize > ceiling;
    pool.ceiling = capped ? ceiling : kUnlimited;
}

void Symptoms::noteDelay(PoolSymptoms& pool, Nanos now, const TaskRecord& task) const {
    const Call& call = *task.call;
    const Nanos allowed = call.period > 0 ? call.period : std::max(call.delay, kSecond);
    const double lateness = static_cast<double>(now - task.due) / static_cast<double>(allowed);
    if (now < warmUp_ || lateness <= pool.lateness) return;
    pool.lateness = lateness;
    pool.latest = {&call, task.due, now};
}

void Symptoms::noteFate(PoolSymptoms& pool, Nanos now, const TaskRecord& task, Fate fate) {
    if (fate == Fate::Failed && isPeriodic(task.call->verb) &&
        pool.periodicDeaths.size() < kMostFindingsOfOneKind)
        pool.periodicDeaths.push_back({taskId(task), now});
    if (pool.timed && task.queued && !task.cancelled) noteDelay(pool, now, task);
    if (fate == Fate::Unfinished && task.started != kNotYet && now - task.started > pool.longRun)
        noteRun(pool, now, task);
    if (now >= warmUp_ && pool.shutDownAt == kNotYet && endsUnseen(task, fate))
        pool.endedUnseen.note(now, &task);
    const bool lost = fate == Fate::Rejected || fate == Fate::Discarded;
    if (lost && now >= warmUp_ && explained_ != task.serial)
        (pool.shutDownAt == kNotYet ? pool.overflowed : pool.afterShutdown).note(now, &task);
}

void Symptoms::noteRetry(const event::Response& response) {
    const TaskRecord& task = *response.task;
    RetryStretch& stretch = retries_[static_cast<std::size_t>(task.source)];
    if (stretch.retries++ == 0 || task.number < stretch.firstRequest) {
        stretch.firstRequest = task.number;
        stretch.from = response.firstDue;
    }
    stretch.lastRequest = std::max(stretch.lastRequest, task.number);
    stretch.to = std::max(stretch.to, response.firstDue);
    if (response.answer == event::Answer::TimedOut) ++stretch.afterTimeouts;
}

}  // namespace poolscope::sim
