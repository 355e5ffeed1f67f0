#include "sim/analysis/findings/evidence.hpp"

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"

namespace poolscope::sim {
namespace {

double entryOrZero(const std::vector<double>& list, std::size_t index) {
    return index < list.size() ? list[index] : 0;
}

/// Whether something that was `full` (0 to 1), and that took the fraction `waiting` of its users'
/// time in waits, is what limits them: more of them would then get little more done.
bool isLimit(double full, double waiting) {
    return full >= 0.95 || (full >= 0.85 && waiting >= 0.15) || waiting >= 0.5;
}

bool holdsBack(const CapacityView& capacity, const Trouble& trouble, const Gauge& holders,
               double waitingOverall) {
    const double full = trouble.meanOf(capacity.used) / static_cast<double>(capacity.limit);
    const double users = trouble.meanOf(holders);
    const double waiting = users > 0 && full >= 0.85 ? trouble.meanOf(capacity.waiting) / users : 0;
    return isLimit(full, std::max(waiting, waitingOverall));
}

void blame(Strain& strain, Strain& cause, const std::string& name) {
    cause.harmful = true;
    if (strain.cause.empty()) strain.cause = name;
}

}  // namespace

Evidence::Evidence(const Meters& meters, const Symptoms& seen, const Result& outcome)
    : Meters(meters),
      symptoms(seen),
      result(outcome),
      wiring(scenario),
      goal(meters, result),
      yardstick(meters, goal),
      pools(scenario.pools.size()),
      resources(scenario.resources.size()),
      dependencies(scenario.dependencies.size()) {
    for (std::size_t pool = 0; pool < pools.size(); ++pool) weighPool(pool);
    for (std::size_t origin = 0; origin < originCount(scenario); ++origin) weighWaits(origin);
    judgeHarm();

    // Each round takes every chain of pools at least one link further.
    for (std::size_t round = 0; round < pools.size(); ++round) {
        for (std::size_t pool = 0; pool < pools.size(); ++pool) followToPools(pool);
    }
    for (std::size_t index = 0; index < pools.size(); ++index) {
        PoolStrain& pool = pools[index];
        if (pool.harmful || pool.outsideDelay >= bar || symptoms.of(index).refusedOutside.count > 0)
            follow(pool, wiring.pools[index], view.pool(index).busy, index);
    }
    for (std::size_t index = 0; index < resources.size(); ++index) {
        if (resources[index].harmful)
            follow(resources[index], wiring.resources[index], view.resource(index).used, {});
    }
}

void Evidence::weighPool(std::size_t index) {
    PoolStrain& pool = pools[index];
    const PoolView& seen = view.pool(index);
    const TimeSpent& spent = spentIn(index);
    pool.traits = traitsOf(seen.spec);
    pool.tasks = tasks.of({kOfPool, index});
    pool.running = spent.total() - spent.queued - spent.outside;
    // A scheduled pool's queue also holds what is not yet due.
    pool.trouble = {
        view.sliceLength(), result.end,
        pool.traits.timed ? std::vector<const Gauge*>{} : std::vector{&seen.queue, &seen.outside},
        &seen.rejections, seen.busy};
    const std::int64_t busy = seen.busy.during(0).peak;
    const int first = pool.traits.isThreadPool ? std::max(seen.spec.corePoolSize, 1) : 1;
    pool.wasFull = busy >= pool.traits.threadLimit || seen.rejections.rises() > 0 ||
                   (busy >= first && seen.queue.during(0).area > 0 && spent.queued > 0);
    if (!pool.traits.timed && pool.traits.carriers == 0)
        pool.fellBehind = findShortfall(symptoms.of(index).shortfall.worst(), wiring.feeds[index],
                                        pool.tasks.service.whole);
}

void Evidence::weighWaits(std::size_t origin) {
    const TimeSpent& spent = waits.ofOrigin(origin);
    const std::size_t index = poolOfOrigin(scenario, origin);
    PoolStrain& pool = pools[index];
    const auto raise = [](double& delay, double to) { delay = std::max(delay, to); };
    const TaskTotals& totals = tasks.ofOrigin(origin);
    const double tail = tailOf(totals.wait);
    const double before = std::max({spent.queued, spent.outside, spent.carrier});
    const auto beforeStart = [&](double waited) {
        return yardstick.delay(origin, waited, waited == before ? tail : 0, false);
    };
    const double queued = pool.wasFull ? beforeStart(spent.queued) : 0;
    raise(pool.delayOfAll, queued);
    if (origin < scenario.sources.size() || wiring.feeds[index].byChildren || goal.timeMissed)
        raise(pool.delay, queued);
    raise(pool.outsideDelay, beforeStart(spent.outside));
    raise(pool.carrierDelay, beforeStart(spent.carrier));

    // All who compute are slowed alike, so the worst slowdown lasts as long as a backlog does.
    const double inService = spent.total() - spent.queued - spent.outside - spent.carrier;
    const bool mostlyCpus = 2 * spent.cpus > inService - waits.ownTime(origin);
    const double cpuTail = percentileOf(totals.service.whole, 0.99) - 4 * yardstick.ownTime(origin);
    raise(cpus.delay, yardstick.delay(origin, spent.cpus, mostlyCpus ? std::max(cpuTail, 0.0) : 0));

    for (std::size_t at = 0; at < spent.resources.size(); ++at) {
        if (spent.resources[at] > 0)
            raise(resources[at].delay,
                  yardstick.delay(origin, spent.resources[at], tailOf(waits.ofResource(at).wait)));
    }
    for (std::size_t at = 0; at < dependencies.size(); ++at) {
        const DependencyTotals& calls = waits.ofDependency(at);
        const double all = calls.usual.time + calls.inOutage.time;
        const double slower = calls.inOutage.mean() - calls.usual.mean();
        if (slower <= 0 || calls.usual.count == 0) continue;
        const double extra = entryOrZero(spent.dependencies, at) * slower *
                             static_cast<double>(calls.inOutage.count) / all;
        raise(dependencies[at].delay, yardstick.delayWithin(origin, extra, slower));
    }
}

void Evidence::judgeHarm() {
    double worst = cpus.delay;
    for (const PoolStrain& pool : pools)
        worst = std::max({worst, pool.delay, pool.carrierDelay, pool.outsideDelay});
    for (const std::vector<Strain>* list : {&resources, &dependencies}) {
        for (const Strain& strain : *list) worst = std::max(worst, strain.delay);
    }
    bar = goal.bar(worst);

    const auto weigh = [&](Strain& strain, const CapacityView& capacity, std::int64_t lost) {
        strain.harmful = strain.delay >= bar || goal.minds(lost);
        strain.trouble = {
            view.sliceLength(), result.end, {&capacity.waiting}, nullptr, capacity.used};
    };
    weigh(cpus, view.cpus(), 0);
    for (std::size_t at = 0; at < resources.size(); ++at)
        weigh(resources[at], view.resource(at), waits.ofResource(at).timeouts);
    for (Strain& dependency : dependencies) dependency.harmful = dependency.delay >= bar;
    for (std::size_t at = 0; at < pools.size(); ++at) {
        PoolStrain& pool = pools[at];
        pool.harmful = pool.delay >= bar || goal.minds(symptoms.of(at).overflowed.count) ||
                       (pool.fellBehind && backlogHurt(pool, at));
    }
}

/// A backlog may hurt too few of a long run's tasks to show in their mean or their tail.
bool Evidence::backlogHurt(const PoolStrain& pool, std::size_t index) const {
    const double longest =
        std::max(percentileOf(pool.tasks.wait.whole, 1), percentileOf(pool.tasks.wait.open, 1));
    if (longest <= percentileOf(pool.tasks.service.whole, 0.5)) return false;
    const bool lastedToTheEnd =
        20 * pool.fellBehind->last.arrivals >= 19 * view.pool(index).arrivals;
    return lastedToTheEnd || !goal.timeKept;
}

/// `holders` are the threads or permits that `strain` is about, and `pool` is set if they are
/// threads.
void Evidence::follow(Strain& strain, const Needs& needs, const Gauge& holders,
                      std::optional<std::size_t> pool) {
    const double running = pool ? pools[*pool].running : 0;
    for (const std::size_t at : needs.dependencies) {
        if (inOutage(strain, holders, at))
            blame(strain, dependencies[at], "the slow calls to " + scenario.dependencies[at].name);
    }
    if (needs.cpus && scenario.machine.cpus != kUnlimited &&
        holdsBack(view.cpus(), strain.trouble, holders,
                  running > 0 ? spentIn(*pool).cpus / running : 0))
        blame(strain, cpus, "the lack of CPUs");
    for (const std::size_t at : needs.resources) {
        // Two resources that are taken in both orders must not explain each other.
        if (&resources[at] == &strain || (!pool && !resources[at].cause.empty())) continue;
        if (view.resource(at).waiting.during(0).area > 0 &&
            holdsBack(view.resource(at), strain.trouble, holders,
                      running > 0 ? spentIn(*pool).resources[at] / running : 0))
            blame(strain, resources[at], "the waits for " + scenario.resources[at].name);
    }
}

void Evidence::followToPools(std::size_t index) {
    PoolStrain& pool = pools[index];
    if (!pool.harmful || pool.behindPool || pool.running <= 0) return;
    for (std::size_t other = 0; other < pools.size(); ++other) {
        const double waited = spentIn(index).tasks[other] + spentIn(index).room[other];
        if (waited == 0 || !pools[other].wasFull) continue;
        std::optional<std::size_t> link = other;
        while (link && link != index) link = pools[*link].behindPool;
        if (link) continue;
        const PoolView& seen = view.pool(other);
        const double threads = pool.trouble.meanOf(seen.threads);
        const double queued = std::min(waited, spentIn(other).queued) / pool.running;
        if (!isLimit(threads > 0 ? pool.trouble.meanOf(seen.busy) / threads : 0, queued)) continue;
        pool.behindPool = other;
        return blame(pool, pools[other], "the waits for " + poolText(scenario, other));
    }
}

bool Evidence::inOutage(const Strain& strain, const Gauge& holders, std::size_t dependency) const {
    const DependencyTotals& calls = waits.ofDependency(dependency);
    if (calls.usual.count == 0 || calls.inOutage.mean() < 1.5 * calls.usual.mean()) return false;
    const auto lingers = static_cast<Nanos>(calls.inOutage.mean());
    double cover = 0;
    for (const Outage& outage : scenario.dependencies[dependency].outages)
        cover += strain.trouble.coverOf(outage.from, after(outage.to, lingers));
    return cover >= 1.0 / 3 &&
           4 * strain.trouble.meanOf(view.dependency(dependency)) >= strain.trouble.meanOf(holders);
}

}  // namespace poolscope::sim
