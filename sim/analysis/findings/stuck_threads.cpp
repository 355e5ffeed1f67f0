#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wait_graph.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {
namespace {

using event::WaitReason;

constexpr std::size_t kWaitsListed = 12;
constexpr std::size_t kHoldersListed = 3;

/// Its client is still to give up on it, which ends any wait in it or for it.
bool willBeCancelled(const Scenario& scenario, const TaskRecord* task, Nanos now) {
    if (task == nullptr || task->source == kNoSource) return false;
    const Source& source = scenario.sources[static_cast<std::size_t>(task->source)];
    const bool hasFuture =
        !task->ranOnCaller && !task->settled && (task->queued || task->started != kNotYet);
    return source.cancelOnTimeout && source.timeout && hasFuture &&
           now - (task->due - task->call->delay) < *source.timeout;
}

/// Where blocked threads pin every carrier of a pool, its ready threads are blocked by them.
void addWaitsForCarriers(Standstill& still, const RunView& view, const Symptoms& symptoms) {
    for (std::size_t at = 0; at < still.waits.size(); ++at) {
        const TaskRecord* task = still.waits[at].inTask;
        if (task != nullptr && symptoms.isPinned(*task))
            still.pools[task->call->pool].pinning.push_back(at);
    }
    for (std::size_t pool = 0; pool < still.pools.size(); ++pool) {
        std::vector<std::size_t>& pinning = still.pools[pool].pinning;
        if (std::ssize(pinning) < traitsOf(view.pool(pool).spec).carriers) pinning.clear();
    }
    for (const OpenWait& wait : view.waits()) {
        if (wait.reason == WaitReason::Carrier && wait.inTask != nullptr &&
            !still.pools[wait.inTask->call->pool].pinning.empty())
            still.waits.push_back(wait);
    }
}

Standstill standstillOf(const Scenario& scenario, const RunView& view, const EndState& end) {
    Standstill still;
    still.holders = end.holders;
    for (const OpenWait& wait : view.waits()) {
        const bool needsOthers = wait.reason == WaitReason::Permit ||
                                 (wait.task != nullptr && (wait.reason == WaitReason::Task ||
                                                           wait.reason == WaitReason::Room));
        if (needsOthers && wait.parked && wait.deadline == kForever &&
            !willBeCancelled(scenario, wait.inTask, end.time) &&
            !willBeCancelled(scenario, wait.task, end.time))
            still.waits.push_back(wait);
        // A task that is being woken has been granted its permit.
        if (wait.reason == WaitReason::Permit && !wait.parked)
            still.holders[wait.subject].push_back(wait.inTask);
    }
    for (std::size_t at = 0; at < scenario.resources.size(); ++at)
        still.allLeaked.push_back(view.resource(at).leaked.value() >= view.resource(at).limit);
    for (std::size_t index = 0; index < scenario.pools.size(); ++index) {
        const PoolView& pool = view.pool(index);
        const std::int64_t threads = pool.threads.value();
        still.pools.push_back({threads, end.moreMayCome && pool.state == RunState::Running &&
                                            threads < traitsOf(pool.spec).threadLimit});
    }
    return still;
}

bool ranOnCaller(const OpenWait& wait) {
    return wait.inTask != nullptr && wait.inTask->ranOnCaller;
}

std::string waiterText(const OpenWait& wait) {
    if (wait.inTask == nullptr) return wait.thread;
    return fmt::format("{} (running {}{})", wait.thread, taskId(*wait.inTask),
                       ranOnCaller(wait) ? " under callerRuns" : "");
}

std::string holdersText(const std::vector<const TaskRecord*>& holders) {
    std::vector<std::string> named;
    for (std::size_t at = 0; at < std::min(holders.size(), kHoldersListed); ++at)
        named.push_back(taskId(*holders[at]));
    return listText(named, holders.size());
}

std::string goalText(const Scenario& scenario, const Standstill& end, const OpenWait& wait) {
    if (wait.reason == WaitReason::Permit)
        return fmt::format("{}, held by {}", permitText(scenario.resources[wait.subject]),
                           holdersText(end.holders[wait.subject]));
    if (wait.reason == WaitReason::Carrier) return "a carrier, and all of those are pinned";
    const std::string pool = poolText(scenario, wait.task->call->pool);
    if (wait.reason == WaitReason::Room)
        return fmt::format("room in {} for {}", pool, taskId(*wait.task));
    return fmt::format("{}, {}", taskId(*wait.task),
                       wait.task->queued ? "queued in " + pool : "which is blocked too");
}

bool ranInOtherPool(const OpenWait& wait) {
    return ranOnCaller(wait) && wait.workerOf && wait.workerOf != wait.inTask->call->pool;
}

Cause deadlockCause(const Scenario& scenario, const std::vector<const OpenWait*>& waits) {
    // The waits for carriers come last.
    if (waits.back()->reason == WaitReason::Carrier)
        return {Cause::Kind::Pinning, waits.back()->inTask->call->pool};
    for (const OpenWait* wait : waits) {
        if (ranInOtherPool(*wait)) return {Cause::Kind::CallerRuns, wait->inTask->call->pool};
    }
    for (const OpenWait* wait : waits) {
        if (wait->reason == WaitReason::Permit) return lackOfPermits(scenario, wait->subject);
    }
    return {Cause::Kind::OwnPool, waits.back()->task->call->pool};
}

std::string deadlockHint(const Scenario& scenario, const std::vector<const OpenWait*>& waits,
                         Cause cause) {
    if (cause.kind == Cause::Kind::Pinning)
        return "Do not wait while pinned for anything that another virtual thread must do.";
    for (const OpenWait* wait : waits) {
        if (!ranInOtherPool(*wait)) continue;
        return fmt::format(
            "The callerRuns policy of {} ran a task that waits on a thread of {}. Give it the "
            "abort policy, or room enough that it never rejects.",
            poolText(scenario, wait->inTask->call->pool), poolText(scenario, *wait->workerOf));
    }
    bool forPermit = false;
    bool forOwnPool = false;
    for (const OpenWait* wait : waits) {
        if (wait->reason == WaitReason::Permit)
            forPermit = true;
        else if (wait->workerOf == wait->task->call->pool)
            forOwnPool = true;
    }
    std::string hint;
    if (forOwnPool) {
        hint =
            "Do not let a task wait for its own pool: give the tasks that it waits for a pool of "
            "their own, or keep more core threads than tasks that can wait at once.";
    } else if (!forPermit) {
        hint =
            "These pools wait for each other. Let waits go one way only, or keep more core threads "
            "than tasks that can wait at once.";
    }
    if (forPermit)
        hint += std::string(hint.empty() ? "" : " ") +
                "Hold no permit while waiting for another permit or a task, and take resources in "
                "one order.";
    return hint;
}

/// A resource if one is part of the cycle, since the threads then only stand behind it.
std::string deadlockSubject(const Scenario& scenario, const std::vector<const OpenWait*>& waits,
                            Cause cause) {
    if (cause.kind == Cause::Kind::Pinning) return scenario.pools[cause.index].name;
    for (const OpenWait* wait : waits) {
        if (wait->reason == WaitReason::Permit) return scenario.resources[wait->subject].name;
    }
    return scenario.pools[waits.back()->task->call->pool].name;
}

Finding deadlock(const Scenario& scenario, const Standstill& end,
                 const std::vector<const OpenWait*>& waits) {
    std::string message = fmt::format("{} can never go on:",
                                      countText(static_cast<std::int64_t>(waits.size()), "thread"));
    for (std::size_t at = 0; at < std::min(waits.size(), kWaitsListed); ++at) {
        message += fmt::format("\n{} waits for {}.", waiterText(*waits[at]),
                               goalText(scenario, end, *waits[at]));
    }
    if (waits.size() > kWaitsListed)
        message += fmt::format("\nAnd {} more.",
                               countText(static_cast<std::int64_t>(waits.size() - kWaitsListed)));
    const Cause cause = deadlockCause(scenario, waits);
    return {.id = FindingId::Deadlock,
            .message = message,
            .hint = deadlockHint(scenario, waits, cause),
            .subject = deadlockSubject(scenario, waits, cause),
            .cause = cause};
}

std::string_view lossText(const TaskRecord& task) {
    if (!task.settled) return "whose pool has no worker left";
    if (task.fate == Fate::Discarded) return "which the rejection policy discarded";
    if (task.fate == Fate::Drained) return "which shutdownNow drained";
    if (task.fate == Fate::Removed) return "which was removed from the queue";
    return task.fate == Fate::Failed ? "which was lost when beforeExecute threw"
                                     : "which has left the queue for good";
}

std::string_view lossHint(const TaskRecord& task) {
    if (!task.settled) return "Keep a worker in the pool for as long as it has tasks.";
    if (task.fate == Fate::Discarded)
        return "Nothing completes the future of a discarded task. Use the abort policy, or give "
               "get a timeout.";
    return "Nothing completes the future of a task that never runs. Cancel it, or give get a "
           "timeout.";
}

Finding lostTask(const Scenario& scenario, const OpenWait& wait) {
    return {FindingId::WaitsOnLostTask,
            fmt::format("{} waits for ever {} {}, {}.", waiterText(wait),
                        wait.reason == WaitReason::Room ? "to submit" : "for", taskId(*wait.task),
                        lossText(*wait.task)),
            std::string(lossHint(*wait.task)), scenario.pools[wait.task->call->pool].name};
}

Finding lostClients(const Source& source, std::int64_t clients) {
    return {
        FindingId::WaitsOnLostTask,
        fmt::format("The source {} has lost {}, each waiting for ever for a task that was dropped.",
                    source.name, countText(clients, "client")),
        "Give the source a timeout, or drop no task without an error.", source.name};
}

}  // namespace

std::vector<Finding> findStuckThreads(const Scenario& scenario, const RunView& view,
                                      const Symptoms& symptoms, const EndState& end) {
    Standstill still = standstillOf(scenario, view, end);
    addWaitsForCarriers(still, view, symptoms);
    const std::vector<Prospect> outlook = prospects(still);
    std::vector<Finding> findings;
    std::vector<const OpenWait*> deadlocked;
    for (std::size_t at = 0; at < outlook.size(); ++at) {
        if (outlook[at] == Prospect::Deadlocked) deadlocked.push_back(&still.waits[at]);
        if (outlook[at] == Prospect::Lost && findings.size() < kMostFindingsOfOneKind)
            findings.push_back(lostTask(scenario, still.waits[at]));
    }
    for (std::size_t source = 0; source < end.lostClients.size(); ++source) {
        if (end.lostClients[source] > 0)
            findings.push_back(lostClients(scenario.sources[source], end.lostClients[source]));
    }
    if (!deadlocked.empty()) findings.push_back(deadlock(scenario, still, deadlocked));
    return findings;
}

}  // namespace poolscope::sim
