#include "sim/analysis/invariants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/events/event_names.hpp"
#include "sim/kinds/kind.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// One fault causes many; the first few tell the story.
constexpr std::size_t kMostViolations = 10;

bool isLegal(RunState from, RunState to) {
    if (to == RunState::Terminated) return from == RunState::Tidying;
    return from < to && (to != RunState::Tidying || from != RunState::Running);
}

}  // namespace

InvariantChecker::InvariantChecker(const Scenario& scenario)
    : scenario_(&scenario),
      resources_(scenario.resources.size()),
      dependencies_(scenario.dependencies.size()) {
    for (const PoolSpec& spec : scenario.pools) {
        Pool& pool = pools_.emplace_back();
        pool.traits = traitsOf(spec);
        pool.mostWorkers = pool.traits.mostThreads;
        pool.mayPut = spec.rejection == Rejection::Put;
    }
}

void InvariantChecker::on(const Stamp& stamp, const Event& event) {
    const bool backwards = stamp.time < stamp_.time;
    stamp_ = stamp;
    if (backwards) fail("the clock ran backwards");
    std::visit([this](const auto& typed) { check(typed); }, event);
}

std::vector<std::string> InvariantChecker::conclude(bool quiet) {
    if (!unsettled_.empty())
        fail(countText(static_cast<std::int64_t>(unsettled_.size()), "task") +
             " went unaccounted for");
    for (std::size_t at = 0; at < dependencies_.size(); ++at) {
        if (quiet && dependencies_[at].atWork > 0)
            fail(scenario_->dependencies[at].name + " never finishes a call");
    }
    for (stamp_.pool = 0; stamp_.pool < pools_.size(); ++stamp_.pool) checkPoolAtEnd(quiet);
    return std::move(violations_);
}

void InvariantChecker::checkPoolAtEnd(bool quiet) {
    const auto busy = static_cast<std::int64_t>(pool().busy.size());
    const auto& queued = pool().queued;
    // A pool that nests tasks leaves its spares idle while enough other workers are active.
    const std::int64_t usable =
        pool().traits.nestsTasks ? std::min<std::int64_t>(pool().workers, pool().traits.threadLimit)
                                 : pool().workers;
    const bool stranded = pool().workers == 0
                              ? std::any_of(queued.begin(), queued.end(),
                                            [](const auto& task) { return !task.second; })
                              : !queued.empty() && quiet && busy < usable;
    if (stranded) {
        fail(fmt::format("an accepted task is stranded: {} queued, with {}", queued.size(),
                         countText(pool().workers - busy, "idle worker")));
    } else if (quiet && busy == 0 && queued.empty() && pool().state != RunState::Running &&
               pool().state != RunState::Terminated) {
        fail(fmt::format("it was shut down but never terminates: it stays in {} with {}",
                         nameOf(pool().state), countText(pool().workers, "idle worker")));
    }
}

void InvariantChecker::check(const event::TaskDue& event) {
    if (!unsettled_.emplace(event.task->serial, Task()).second)
        fail(taskId(*event.task) + " came into being twice");
}

void InvariantChecker::check(const event::CallBegin& event) {
    if (event.call->verb == Verb::SetRejection && event.call->rejection == Rejection::Put)
        pool().mayPut = true;
    if (event.task == nullptr || event.task->call != event.call) return;
    if (Task* const task = find(*event.task)) task->lateComer = pool().state != RunState::Running;
}

void InvariantChecker::check(const event::Fork& event) {
    if (Task* const task = find(recordOf(event.task))) task->lateComer = false;
}

void InvariantChecker::check(const event::Block& event) {
    Task* const task = find(recordOf(event.task));
    if (task == nullptr || !pool().mayPut) return;
    task->put = true;
    task->lateComer = false;
}

void InvariantChecker::check(const event::Enqueue& event) {
    const TaskRecord& record = recordOf(event.task);
    const Task* const task = find(record);
    auto& queued = pool().queued;
    if (!queued.emplace(record.serial, task == nullptr || mayBeStranded(*task)).second)
        fail(taskId(record) + " is queued twice");
    if (queued.size() != event.queued)
        fail(fmt::format("the queue reports {} tasks but was given {}", event.queued,
                         queued.size()));
    if (std::cmp_greater(queued.size(), pool().traits.queueSlots))
        fail(fmt::format("the queue holds {} tasks, above its capacity", queued.size()));
    if (task != nullptr && task->lateComer)
        fail(taskId(record) + " was queued though it came after the shutdown");
}

bool InvariantChecker::mayBeStranded(const Task& task) {
    return task.put || kindOf(scenario_->pools[stamp_.pool])
                           .mayStrand({.shutDown = pool().state != RunState::Running,
                                       .hasRun = task.runs > 0,
                                       .refusedWorker = task.refusedWorker,
                                       .hasWorkers = pool().workers > 0});
}

void InvariantChecker::check(const event::Dequeue& event) {
    if (pool().traits.queueSlots == 0) return;
    if (pool().queued.erase(recordOf(event.task).serial) == 0)
        fail(taskId(recordOf(event.task)) + " left a queue that it was not in");
    if (pool().queued.size() != event.queued)
        fail(fmt::format("the queue reports {} tasks, which does not add up", event.queued));
}

void InvariantChecker::check(const event::TaskStart& event) {
    Task* const task = find(*event.task);
    if (task == nullptr) return fail(taskId(*event.task) + " started after its fate was settled");
    if (task->running || (task->runs > 0 && !isPeriodic(event.task->call->verb)))
        fail(taskId(*event.task) + " started twice");
    if (pool().queued.contains(event.task->serial) || task->lateComer)
        fail(taskId(*event.task) + " started though it was queued, or came after the shutdown");
    task->running = true;
    ++task->runs;
    if (event.task->ranOnCaller) return;
    if (++pool().busy[std::string(stamp_.thread)] > 1 && !pool().traits.nestsTasks)
        fail(fmt::format("{} runs two tasks at once", stamp_.thread));
    if (pool().state >= RunState::Tidying)
        fail(taskId(*event.task) + " started in a pool that has ended");
}

void InvariantChecker::check(const event::TaskEnd& event) {
    Task* const task = find(*event.task);
    if (task == nullptr || !std::exchange(task->running, false))
        fail(taskId(*event.task) + " ended though it was not running");
    if (task != nullptr && task->permits != 0)
        fail(taskId(*event.task) + " ended with a permit that it neither released nor leaked");
    const auto worker = pool().busy.find(stamp_.thread);
    if (!event.task->ranOnCaller && worker != pool().busy.end() && --worker->second == 0)
        pool().busy.erase(worker);
}

void InvariantChecker::check(const event::Settle& event) {
    const Task* const task = find(*event.task);
    if (task == nullptr) return fail(taskId(*event.task) + " was accounted for twice");
    const bool ran = task->runs > 0;
    // A task whose beforeExecute hook throws fails without running.
    const bool fits = event.fate == Fate::Unfinished ||
                      (!task->running &&
                       (event.fate == Fate::Failed || ran == (event.fate <= Fate::Interrupted)));
    if (!fits)
        fail(fmt::format("{} counts as {} though it {}", taskId(*event.task), nameOf(event.fate),
                         ran ? "started" : "never started"));
    unsettled_.erase(event.task->serial);
}

void InvariantChecker::check(const event::WorkerAdded& event) {
    if (++pool().workers > pool().mostWorkers)
        fail(fmt::format("{} is worker number {}, above the maximum of {}", event.worker,
                         pool().workers, pool().mostWorkers));
    if (event.workers >= event.limit)
        fail(fmt::format("{} was added with {} workers and a limit of {}", event.worker,
                         event.workers, event.limit));
    if (pool().state >= RunState::Tidying)
        fail(fmt::format("{} was added to a pool that has ended", event.worker));
}

void InvariantChecker::check(const event::WorkerRefused& event) {
    const bool lostClaim = event.cause == event::WorkerRefusal::TooLate && event.task != nullptr;
    if (lostClaim || event.cause >= event::WorkerRefusal::NoThread) {
        // Those who queued these counted on this worker. Whoever comes later sees that it is gone.
        for (auto& [serial, mayStrand] : pool().queued) mayStrand = true;
    }
    if (event.task == nullptr || event.reason != event::WorkerReason::Extra) return;
    if (Task* const task = find(recordOf(event.task))) task->refusedWorker = true;
}

void InvariantChecker::check(const event::Retire& event) {
    if (event.workers < pool().workers)
        fail(fmt::format("the pool counts {} workers but has {}", event.workers, pool().workers));
    if (--pool().workers < 0) fail("more workers left than were added");
}

void InvariantChecker::check(const event::Configure& event) {
    // A worker's place may have been claimed under the old maximum, or under a racing core size.
    pool().mostWorkers = std::max<std::int64_t>({pool().mostWorkers, event.maximum, event.core});
}

void InvariantChecker::check(const event::Interrupt& event) {
    const bool forIdle =
        event.cause != event::InterruptCause::Stop && event.cause != event::InterruptCause::Cancel;
    if (forIdle && pool().busy.contains(event.target))
        fail(fmt::format("{} was interrupted as idle while it ran a task", event.target));
}

void InvariantChecker::check(const event::StateChange& event) {
    if (event.from != pool().state || !isLegal(event.from, event.to))
        fail(fmt::format("the state went from {} to {}", nameOf(pool().state), nameOf(event.to)));
    if (event.to == RunState::Tidying && pool().workers > 0)
        fail("it ended with " + countText(pool().workers, "live worker"));
    pool().state = event.to;
}

void InvariantChecker::check(const event::Permit& event) {
    using enum event::PermitAction;
    Task* const task = find(*event.task);
    if (event.action == Waits || task == nullptr) return;
    const Resource& resource = scenario_->resources[event.resource];
    std::int64_t& out = resources_[event.resource].out;
    task->permits += event.action == Acquires || event.action == Reenters ? 1 : -1;
    if (task->permits < 0) fail(taskId(*event.task) + " gave up a permit that it did not hold");
    if (event.action == Acquires && ++out > resource.permits)
        fail(fmt::format("{} has more than its {} out", resource.name,
                         countText(resource.permits, "permit")));
    if (event.action == Releases) --out;
    if (resource.lock) checkLock(event);
}

void InvariantChecker::checkLock(const event::Permit& event) {
    using enum event::PermitAction;
    const std::string& name = scenario_->resources[event.resource].name;
    Permits& lock = resources_[event.resource];
    if (event.action == Acquires) lock.owner = stamp_.thread;
    if (lock.owner != stamp_.thread)
        fail(fmt::format("{} used the lock {}, which it does not hold", stamp_.thread, name));
    if (event.action == Acquires || event.action == Reenters) ++lock.holds;
    if (event.action != Releases && event.action != Exits) return;
    if ((--lock.holds == 0) != (event.action == Releases))
        fail(fmt::format("the lock {} miscounts its holds", name));
    if (event.action == Releases) lock.owner.clear();
}

void InvariantChecker::check(const event::WaitBegin& event) {
    if (event.work > 0) ++dependencies_[event.subject].atWork;
}

void InvariantChecker::check(const event::WaitEnd& event) {
    const bool answered =
        event.outcome == event::WaitOutcome::Done || event.outcome == event::WaitOutcome::Failed;
    if (event.work > 0 && answered && --dependencies_[event.subject].served < 0)
        fail(scenario_->dependencies[event.subject].name +
             " answered a call before it had served it");
}

void InvariantChecker::check(const event::Served& event) {
    const std::string& name = scenario_->dependencies[event.dependency].name;
    Calls& calls = dependencies_[event.dependency];
    if (--calls.atWork < 0) fail(name + " served a call that nobody made");
    if (stamp_.time - event.since < event.work)
        fail(name + " served a call faster than it would alone");
    if (!event.abandoned) ++calls.served;
}

InvariantChecker::Task* InvariantChecker::find(const TaskRecord& task) {
    const auto found = unsettled_.find(task.serial);
    return found == unsettled_.end() ? nullptr : &found->second;
}

void InvariantChecker::fail(const std::string& what) {
    if (violations_.size() == kMostViolations) return;
    violations_.push_back(fmt::format("{} at {}: {}", scenario_->pools[stamp_.pool].name,
                                      timeText(stamp_.time), what));
}

}  // namespace poolscope::sim
