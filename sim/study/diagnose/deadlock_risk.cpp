#include "sim/study/diagnose/deadlock_risk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "sim/analysis/findings/needs.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/study/diagnose/lift.hpp"

namespace poolscope::sim {
namespace {

/// Up to `tasks` tasks at once hold one thing, and wait for another.
struct HoldAndWait {
    Cause held;
    Cause wanted;
    const Call* top;
    std::int64_t tasks;
};

bool blocksCallers(const PoolSpec& pool) {
    return traitsOf(pool).holdsUpCallers && pool.rejection != Rejection::CallerRuns;
}

/// Whether a task can stand before the pool for as long as its threads are taken.
bool keepsTasksWaiting(const PoolSpec& pool) {
    const PoolTraits traits = traitsOf(pool);
    return !traits.nestsTasks && (traits.queueSlots > 0 || blocksCallers(pool));
}

std::optional<Cause> awaitedBy(const Scenario& scenario, const KeyedCall& step,
                               const std::map<std::string, std::size_t>& poolOfTask) {
    const Call& call = *step.call;
    if (takesPermit(call)) {
        const Resource& resource = scenario.resources[call.resource];
        if (call.timeout || resource.timeout || (resource.lock && step.holds(call.resource)))
            return std::nullopt;
        return lackOfPermits(scenario, call.resource);
    }
    std::size_t pool = call.pool;
    if (call.verb == Verb::Get) {
        const auto task = poolOfTask.find(call.task.substr(0, call.task.find('#')));
        if (task == poolOfTask.end()) return std::nullopt;
        pool = task->second;
    }
    const bool awaitsResult = (call.verb == Verb::Get || invokesTasks(call.verb)) && !call.timeout;
    const bool awaitsRoom = handsOverTask(call.verb) && blocksCallers(scenario.pools[pool]);
    if ((!awaitsResult && !awaitsRoom) || !keepsTasksWaiting(scenario.pools[pool]))
        return std::nullopt;
    return Cause{Cause::Kind::Threads, pool};
}

/// The most of a source's own tasks that can have started at once.
std::int64_t mostRequests(const Scenario& scenario, const Source& source) {
    const auto* closed = std::get_if<ClosedLoop>(&source.form);
    const std::int64_t clients =
        closed != nullptr && !source.timeout ? closed->clients : kUnlimited;
    return std::min({clients, source.count.value_or(kUnlimited),
                     std::int64_t{scenario.pools[source.call.pool].maxConnections}});
}

std::vector<HoldAndWait> holdsAndWaits(const Scenario& scenario) {
    std::vector<HoldAndWait> all;
    std::map<std::string, std::size_t> poolOfTask;
    std::size_t sources = 0;
    for (const KeyedCall& each : keyedCalls(scenario)) {
        // The timeline's tasks are the same in every run, so a run does show what they do.
        if (each.parent == nullptr && ++sources > scenario.sources.size()) break;
        if (handsOverTask(each.call->verb)) poolOfTask[each.call->id] = each.call->pool;
        const Source& source = scenario.sources[sources - 1];
        const std::optional<Cause> wanted = awaitedBy(scenario, each, poolOfTask);
        if (!each.madeIn || !wanted || (source.cancelOnTimeout && source.timeout)) continue;
        std::int64_t tasks = traitsOf(scenario.pools[*each.madeIn]).threadLimit;
        if (*each.madeIn == source.call.pool)
            tasks = std::min(tasks, mostRequests(scenario, source));
        all.push_back({{Cause::Kind::Threads, *each.madeIn}, *wanted, each.top, tasks});
        for (const std::size_t resource : each.held) {
            const std::int64_t permits = std::count(each.held.begin(), each.held.end(), resource);
            all.push_back({lackOfPermits(scenario, resource), *wanted, each.top, tasks * permits});
        }
    }
    return all;
}

bool canBeUsedUp(const Scenario& scenario, const std::vector<HoldAndWait>& waits, Cause what) {
    const int size = what.isLackOfThreads() ? traitsOf(scenario.pools[what.index]).threadLimit
                                            : scenario.resources[what.index].permits;
    // The sources of one pool share its threads.
    std::map<std::size_t, std::int64_t> heldByPool;
    for (const HoldAndWait& each : waits) {
        if (each.held != what) continue;
        const std::int64_t most = traitsOf(scenario.pools[each.top->pool]).threadLimit;
        std::int64_t& held = heldByPool[each.top->pool];
        held = std::max(each.tasks, std::min(held + each.tasks, most));
    }
    std::int64_t held = 0;
    for (const auto& each : heldByPool) held += each.second;
    return size != kUnlimited && held >= size;
}

/// The pools whose pinned threads wait for what a thread without a carrier may have to do.
Causes pinningRisks(const Scenario& scenario) {
    std::map<const Call*, bool> pinned;
    std::vector<KeyedCall> waits;
    std::vector<bool> heldUnpinned(scenario.resources.size());
    for (const KeyedCall& each : keyedCalls(scenario)) {
        const Call& call = *each.call;
        const bool isPinned = call.pinned || (!handsOverTask(call.verb) && pinned[each.parent]);
        pinned[&call] = isPinned;
        if (isPinned && each.madeIn && !call.timeout) waits.push_back(each);
        if (call.verb == Verb::Use && !isPinned) heldUnpinned[call.resource] = true;
        for (const std::size_t resource : isPinned ? std::vector<std::size_t>() : each.held)
            heldUnpinned[resource] = true;
    }
    Causes risks;
    for (const KeyedCall& each : waits) {
        const Call& call = *each.call;
        const int carriers = traitsOf(scenario.pools[*each.madeIn]).carriers;
        const bool needsOwnPool =
            takesPermit(call)
                ? heldUnpinned[call.resource] && !scenario.resources[call.resource].timeout
                : (call.verb == Verb::Get || invokesTasks(call.verb)) && call.pool == each.madeIn;
        if (needsOwnPool && carriers > 0 && carriers != kUnlimited)
            risks = merged(risks, {{Cause::Kind::Pinning, *each.madeIn}});
    }
    return risks;
}

}  // namespace

Causes deadlockRisks(const Scenario& scenario) {
    if (scenario.sources.empty()) return {};
    std::vector<HoldAndWait> waits = holdsAndWaits(scenario);
    // What is left when no wait can be ruled out lies on a cycle.
    for (std::size_t before = 0; before != waits.size();) {
        before = waits.size();
        const std::vector<HoldAndWait> known = waits;
        std::erase_if(waits, [&](const HoldAndWait& wait) {
            const auto wantsIt = [&](const HoldAndWait& other) {
                return other.wanted == wait.held;
            };
            return !canBeUsedUp(scenario, known, wait.wanted) ||
                   std::none_of(known.begin(), known.end(), wantsIt);
        });
    }
    Causes risks = pinningRisks(scenario);
    for (const HoldAndWait& wait : waits) risks = merged(risks, {wait.wanted});
    return risks;
}

std::string deadlockRiskText(const Scenario& scenario) {
    std::vector<std::string> names;
    for (const Cause risk : deadlockRisks(scenario)) {
        if (risk.kind == Cause::Kind::Pinning)
            return fmt::format(
                "A deadlock stays possible: pinned threads of {} wait for others that need a "
                "carrier.",
                poolText(scenario, risk.index));
        names.push_back(risk.isLackOfThreads() ? "a thread of " + poolText(scenario, risk.index)
                                               : permitText(scenario.resources[risk.index]));
    }
    if (names.empty()) return "";
    if (names.size() == 1)
        return fmt::format(
            "A deadlock stays possible: tasks that hold {} wait for another, with no timeout.",
            names.front());
    return fmt::format(
        "A deadlock stays possible: tasks wait for {} while they hold another of "
        "these, with no timeout.",
        listText(names, names.size()));
}

}  // namespace poolscope::sim
