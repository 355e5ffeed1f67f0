#include "sim/analysis/findings/evidence.hpp"

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"

namespace poolscope::sim {
namespace {

// Something limits its users if it is all but full, if they mostly wait for it, or if it is nearly
// full and they often wait.
constexpr double kAllButFull = 0.95;
constexpr double kMostlyWaiting = 0.5;
constexpr double kNearlyFull = 0.85;
constexpr double kOftenWaiting = 0.15;

// A slow outage explains a backlog if it covers this part of the backlog's growth, and holds this
// part of the threads or permits then.
constexpr double kOutageCover = 1.0 / 3;
constexpr double kHeldByOutage = 0.25;

/// A shortfall lasted to the end if it took in this part of the arrivals.
constexpr double kNearlyAll = 0.95;
/// With the CPUs to itself, a task's 99th percentile is within this many times its mean.
constexpr double kUsualTail = 4;

/// Whether something that was `full` (0 to 1), and that took the fraction `waiting` of its users'
/// time in waits, is what limits them: more of them would then get little more done.
bool isLimit(double full, double waiting) {
    return full >= kAllButFull || (full >= kNearlyFull && waiting >= kOftenWaiting) ||
           waiting >= kMostlyWaiting;
}

bool holdsBack(const CapacityView& capacity, const BacklogPeriod& period, const Gauge& holders,
               double waitingOverall) {
    const double full = period.meanOf(capacity.used) / static_cast<double>(capacity.limit);
    const double users = period.meanOf(holders);
    const double waiting =
        users > 0 && full >= kNearlyFull ? period.meanOf(capacity.waiting) / users : 0;
    return isLimit(full, std::max(waiting, waitingOverall));
}

void blame(Congestion& effect, Congestion& root, Cause cause) {
    root.harmful = true;
    if (!effect.follows) effect.follows = cause;
}

}  // namespace

Evidence::Evidence(const Meters& meters, const Symptoms& seen, const Result& outcome)
    : Meters(meters),
      symptoms(seen),
      result(outcome),
      needs(scenario),
      goal(meters, result),
      delays(meters, goal),
      pools(scenario.pools.size()),
      resources(scenario.resources.size()),
      dependencies(scenario.dependencies.size()),
      capacities(dependencies.size()) {
    for (std::size_t pool = 0; pool < pools.size(); ++pool) weighPool(pool);
    for (std::size_t origin = 0; origin < originCount(scenario); ++origin) weighWaits(origin);
    judgeHarm();

    // Each round takes every chain of pools at least one link further.
    for (std::size_t round = 0; round < pools.size(); ++round) {
        for (std::size_t pool = 0; pool < pools.size(); ++pool) followToPools(pool);
    }
    for (std::size_t index = 0; index < pools.size(); ++index) {
        PoolCongestion& pool = pools[index];
        if (pool.harmful || pool.backlogGrows || pool.outsideDelay >= bar ||
            symptoms.of(index).refusedOutside.count > 0)
            follow(pool, needs.pools[index], view.pool(index).busy, index);
    }
    for (std::size_t index = 0; index < resources.size(); ++index) {
        if (resources[index].harmful)
            follow(resources[index], needs.resources[index], view.resource(index).used, {});
    }
}

void Evidence::weighPool(std::size_t index) {
    PoolCongestion& pool = pools[index];
    const PoolView& seen = view.pool(index);
    const TimeSpent& spent = spentIn(index);
    pool.traits = traitsOf(seen.spec);
    pool.tasks = tasks.of({kOfPool, index});
    pool.running = spent.running();
    pool.backlogGrows = growingBacklogIn(index).has_value();
    double needed = 0;
    for (std::size_t origin = 0; origin < originCount(scenario); ++origin) {
        if (poolOfOrigin(scenario, origin) == index)
            needed +=
                delays.ownTime(origin) * static_cast<double>(tasks.ofOrigin(origin).submitted());
    }
    pool.isTooSmallAlone = perUnit(needed, view.elapsed(0)) >= pool.traits.threadLimit;
    // A scheduled pool's queue also holds what is not yet due.
    pool.period = {
        view.sliceLength(), result.end,
        pool.traits.timed ? std::vector<const Gauge*>{} : std::vector{&seen.queue, &seen.outside},
        &seen.rejections, seen.busy};
    const std::int64_t busy = seen.busy.during(0).peak;
    const int first = pool.traits.isThreadPool ? std::max(seen.spec.corePoolSize, 1) : 1;
    pool.wasFull = busy >= pool.traits.threadLimit || seen.rejections.rises() > 0 ||
                   (busy >= first && seen.queue.during(0).area > 0 && spent.queued > 0);
    if (!pool.traits.timed && pool.traits.carriers == 0)
        pool.fellBehind = findShortfall(symptoms.of(index).shortfall.worst(), needs.feeds[index],
                                        pool.tasks.service.whole);
}

bool Evidence::fallsBehind(const std::vector<std::size_t>& origins) const {
    std::int64_t arrived = 0;
    double spent = 0;
    double own = 0;
    for (const std::size_t origin : origins) {
        const TimeSpent& time = waits.ofOrigin(origin);
        arrived += tasks.ofOrigin(origin).submitted();
        spent += time.total();
        own += waits.ownTime(origin);
        // Calls that hang in an outage pile up like tasks in a queue.
        for (std::size_t at = 0; at < time.dependencies.size(); ++at)
            own -= scenario.dependencies[at].outages.empty() ? 0 : time.dependencies[at];
    }
    return isBacklog(symptoms.backlog().growthOf(origins), arrived, spent, own);
}

std::optional<std::string> Evidence::growingBacklogIn(std::size_t pool) const {
    // A scheduled pool also holds what is not yet due.
    if (traitsOf(scenario.pools[pool]).timed ||
        std::all_of(scenario.sources.begin(), scenario.sources.end(), isBatch))
        return std::nullopt;
    std::vector<std::size_t> origins;
    for (std::size_t origin = 0; origin < originCount(scenario); ++origin) {
        if (poolOfOrigin(scenario, origin) == pool) origins.push_back(origin);
    }
    if (fallsBehind(origins)) return poolText(scenario, pool);
    // A rare source can pile up unnoticed among the others.
    for (const std::size_t origin : origins) {
        if (origin < scenario.sources.size() && fallsBehind({origin}))
            return scenario.sources[origin].name;
    }
    return std::nullopt;
}

void Evidence::weighWaits(std::size_t origin) {
    const TimeSpent& spent = waits.ofOrigin(origin);
    const std::size_t index = poolOfOrigin(scenario, origin);
    PoolCongestion& pool = pools[index];
    const auto raise = [](double& delay, double to) { delay = std::max(delay, to); };
    const TaskTotals& totals = tasks.ofOrigin(origin);
    const double tail = tailOf(totals.wait);
    const double before = std::max({spent.queued, spent.outside, spent.carrier});
    const auto beforeStart = [&](double waited) {
        return delays.delay(origin, waited, waited == before ? tail : 0, false);
    };
    const double queued = pool.wasFull ? beforeStart(spent.queued) : 0;
    raise(pool.delayOfAll, queued);
    if (origin < scenario.sources.size() || needs.feeds[index].byChildren || goal.timeMissed)
        raise(pool.delay, queued);
    raise(pool.outsideDelay, beforeStart(spent.outside));
    raise(pool.carrierDelay, beforeStart(spent.carrier));

    // All who compute are slowed alike, so the worst slowdown lasts as long as a backlog does.
    const double inService = spent.total() - spent.queued - spent.outside - spent.carrier;
    const bool mostlyCpus = 2 * spent.cpus > inService - waits.ownTime(origin);
    const double cpuTail =
        percentileOf(totals.service.whole, 0.99) - kUsualTail * delays.ownTime(origin);
    raise(cpus.delay, delays.delay(origin, spent.cpus, mostlyCpus ? std::max(cpuTail, 0.0) : 0));

    for (std::size_t at = 0; at < spent.resources.size(); ++at) {
        if (spent.resources[at] > 0)
            raise(resources[at].delay,
                  delays.delay(origin, spent.resources[at], tailOf(waits.ofResource(at).wait)));
    }
    for (std::size_t at = 0; at < dependencies.size(); ++at) {
        raise(capacities[at].delay, delays.delay(origin, entryOrZero(spent.sharing, at)));
        const DependencyTotals& calls = waits.ofDependency(at);
        const double all = calls.usual.time + calls.inOutage.time;
        const double slower = calls.inOutage.mean() - calls.usual.mean();
        if (slower <= 0 || calls.usual.count == 0) continue;
        const double extra = entryOrZero(spent.dependencies, at) * slower *
                             static_cast<double>(calls.inOutage.count) / all;
        raise(dependencies[at].delay, delays.delayWithin(origin, extra, slower));
    }
}

void Evidence::judgeHarm() {
    double worst = cpus.delay;
    for (const PoolCongestion& pool : pools)
        worst = std::max({worst, pool.delay, pool.carrierDelay, pool.outsideDelay});
    for (const std::vector<Congestion>* list : {&resources, &dependencies, &capacities}) {
        for (const Congestion& congestion : *list) worst = std::max(worst, congestion.delay);
    }
    bar = goal.bar(worst);

    const auto weigh = [&](Congestion& congestion, const CapacityView& capacity,
                           std::int64_t lost) {
        congestion.harmful = congestion.delay >= bar || goal.minds(lost);
        congestion.period = {
            view.sliceLength(), result.end, {&capacity.waiting}, nullptr, capacity.used};
    };
    weigh(cpus, view.cpus(), 0);
    for (std::size_t at = 0; at < resources.size(); ++at)
        weigh(resources[at], view.resource(at), waits.ofResource(at).timeouts);
    for (std::size_t at = 0; at < capacities.size(); ++at)
        weigh(capacities[at], view.capacityOf(at), 0);
    for (Congestion& dependency : dependencies) dependency.harmful = dependency.delay >= bar;
    for (std::size_t at = 0; at < pools.size(); ++at) {
        PoolCongestion& pool = pools[at];
        pool.harmful = pool.delay >= bar || goal.minds(symptoms.of(at).overflowed.count) ||
                       (pool.fellBehind && backlogHurt(pool, at)) ||
                       (pool.backlogGrows && pool.wasFull);
    }
}

/// A backlog may hurt too few of a long run's tasks to show in their mean or their tail.
bool Evidence::backlogHurt(const PoolCongestion& pool, std::size_t index) const {
    const double longest =
        std::max(percentileOf(pool.tasks.wait.whole, 1), percentileOf(pool.tasks.wait.open, 1));
    if (longest <= percentileOf(pool.tasks.service.whole, 0.5)) return false;
    const bool lastedToTheEnd = static_cast<double>(pool.fellBehind->last.arrivals) >=
                                kNearlyAll * static_cast<double>(view.pool(index).arrivals);
    return lastedToTheEnd || !goal.timeKept;
}

/// `holders` are the threads or permits that `congestion` is about, and `pool` is set if they are
/// threads.
void Evidence::follow(Congestion& congestion, const Needs& needed, const Gauge& holders,
                      std::optional<std::size_t> pool) {
    const double running = pool ? pools[*pool].running : 0;
    const TimeSpent none;
    const TimeSpent& spent = running > 0 ? spentIn(*pool) : none;
    const auto isHeldBackBy = [&](const CapacityView& capacity, double waited) {
        return capacity.limit != kUnlimited &&
               holdsBack(capacity, congestion.period, holders, waited > 0 ? waited / running : 0);
    };
    for (const std::size_t at : needed.dependencies) {
        if (inOutage(congestion, holders, at))
            blame(congestion, dependencies[at], {Cause::Kind::Outage, at});
    }
    if (needed.cpus && isHeldBackBy(view.cpus(), spent.cpus))
        blame(congestion, cpus, {Cause::Kind::Cpus});
    for (const std::size_t at : needed.dependencies) {
        if (isHeldBackBy(view.capacityOf(at), entryOrZero(spent.sharing, at)))
            blame(congestion, capacities[at], {Cause::Kind::Capacity, at});
    }
    for (const std::size_t at : needed.resources) {
        // Two resources that are taken in both orders must not explain each other.
        if (&resources[at] == &congestion || (!pool && resources[at].follows)) continue;
        if (view.resource(at).waiting.during(0).area > 0 &&
            isHeldBackBy(view.resource(at), entryOrZero(spent.resources, at)))
            blame(congestion, resources[at], lackOfPermits(scenario, at));
    }
}

void Evidence::followToPools(std::size_t index) {
    PoolCongestion& pool = pools[index];
    if (!pool.harmful || pool.behindPool || pool.running <= 0) return;
    for (std::size_t other = 0; other < pools.size(); ++other) {
        const double waited = spentIn(index).tasks[other] + spentIn(index).room[other];
        if (waited == 0 || !pools[other].wasFull) continue;
        std::optional<std::size_t> link = other;
        while (link && link != index) link = pools[*link].behindPool;
        if (link) continue;
        const PoolView& seen = view.pool(other);
        // A thread that is made for one task is always busy.
        const PoolTraits& traits = pools[other].traits;
        const double threads =
            traits.carriers > 0 ? traits.threadLimit : pool.period.meanOf(seen.threads);
        const double queued = std::min(waited, spentIn(other).queued) / pool.running;
        if (!isLimit(threads > 0 ? pool.period.meanOf(seen.busy) / threads : 0, queued)) continue;
        if (pool.isTooSmallAlone && queued < kOftenWaiting) continue;
        pool.behindPool = other;
        return blame(pool, pools[other], {Cause::Kind::Threads, other});
    }
}

bool Evidence::inOutage(const Congestion& congestion, const Gauge& holders,
                        std::size_t dependency) const {
    const DependencyTotals& calls = waits.ofDependency(dependency);
    if (!calls.hadSlowOutage()) return false;
    const auto lingers = static_cast<Nanos>(calls.inOutage.mean());
    double cover = 0;
    for (const Outage& outage : scenario.dependencies[dependency].outages)
        cover += congestion.period.coverOf(outage.from, after(outage.to, lingers));
    return cover >= kOutageCover && congestion.period.meanOf(view.dependency(dependency)) >=
                                        kHeldByOutage * congestion.period.meanOf(holders);
}

}  // namespace poolscope::sim
