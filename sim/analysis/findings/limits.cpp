#include <fmt/format.h>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// A limit in front of a pool's threads, and threads with no limit at all.
namespace poolscope::sim {
namespace {

constexpr std::int64_t kManyThreads = 500;
constexpr double kGrowthInSecondHalf = 1.5;

/// What the pool's threads piled up behind, if anything.
std::optional<Cause> pileUpCause(const Evidence& evidence, std::size_t index) {
    const Needs& needs = evidence.needs.pools[index];
    for (const std::size_t at : needs.dependencies) {
        if (evidence.dependencies[at].harmful) return Cause{Cause::Kind::Outage, at};
        if (evidence.capacities[at].harmful) return Cause{Cause::Kind::Capacity, at};
    }
    if (needs.cpus && evidence.cpus.harmful) return Cause{Cause::Kind::Cpus};
    for (const std::size_t at : needs.resources) {
        if (evidence.resources[at].harmful) return lackOfPermits(evidence.scenario, at);
    }
    for (std::size_t at = 0; at < evidence.pools.size(); ++at) {
        if (at != index && evidence.pools[at].harmful && evidence.spentIn(index).tasks[at] > 0)
            return Cause{Cause::Kind::Threads, at};
    }
    return std::nullopt;
}

Finding outOfSpares(const Evidence& evidence, std::size_t index) {
    const std::int64_t refused = evidence.symptoms.of(index).refusedWaits;
    const PoolCongestion& pool = evidence.pools[index];
    return {FindingId::ThreadExplosion,
            fmt::format("Waits made {} add spares up to its limit of {}. Past that, {} threw "
                        "RejectedExecutionException.",
                        poolText(evidence.scenario, index),
                        countText(pool.traits.mostThreads, "thread"), countText(refused, "wait")),
            "Raise maximumSpares, or do not wait inside this pool.",
            evidence.scenario.pools[index].name,
            problemIf(evidence.goal.minds(std::min(refused, pool.tasks.failed))),
            std::nullopt,
            Cause{Cause::Kind::Spares, index}};
}

}  // namespace

void findConnectionLimit(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolCongestion& pool = evidence.pools[index];
    const PoolView& seen = evidence.view.pool(index);
    const Occurrences& refused = evidence.symptoms.of(index).refusedOutside;
    const bool harmful = pool.outsideDelay >= evidence.bar || evidence.goal.minds(refused.count);
    if (!harmful && refused.count == 0) return;
    const std::int64_t busy = seen.busy.during(0).peak;
    std::string message = fmt::format(
        "The connector of {} was at its limit of {}. Up to {} waited outside, and at most {} busy.",
        poolText(evidence.scenario, index), countText(seen.spec.maxConnections, "connection"),
        countText(seen.outside.during(0).peak, "request"),
        countText(busy, "thread") + (busy == 1 ? " was" : " were"));
    if (refused.count > 0)
        message += fmt::format(" It refused {} ({}).", countText(refused.count, "request"),
                               refused.firstCase());
    // With more connections than threads, the connections only fill up behind busy threads.
    const bool lacksThreads = seen.spec.maxConnections > pool.traits.threadLimit;
    Congestion connector = static_cast<const Congestion&>(pool);
    if (pool.isRoot() && lacksThreads) connector.follows = {Cause::Kind::Threads, index};
    const Cause cause{Cause::Kind::Connector, index};
    const std::string own = lacksThreads ? moreThreadsText(evidence, index) + ", or maxConnections."
                                         : "Raise maxConnections.";
    found.emplace_back(
        connector.follows ? Depth::Effect : Depth::Threads,
        traced(evidence, connector,
               {FindingId::ConnectionLimit, message, own, evidence.scenario.pools[index].name,
                problemIf(harmful), pool.period.onset(), cause}));
    if (!connector.follows && !lacksThreads) pool.follows = cause;
}

void findThreadExplosion(Evidence& evidence, std::size_t index, Ranked& found) {
    const PoolView& seen = evidence.view.pool(index);
    const Occurrences& refused = evidence.symptoms.of(index).outOfThreads;
    const Usage& threads = seen.threads.during(0);
    const bool many = threads.peak - evidence.symptoms.of(index).laxest.core >= kManyThreads &&
                      threads.peak < evidence.pools[index].traits.mostThreads;
    const std::optional<Cause> behind = pileUpCause(evidence, index);
    const Depth depth = behind ? Depth::Effect : Depth::Threads;
    if (evidence.symptoms.of(index).refusedWaits > 0) {
        found.emplace_back(depth,
                           traced(evidence, {.follows = behind}, outOfSpares(evidence, index)));
        return;
    }
    if (refused.count == 0 && (!many || evidence.pools[index].traits.carriers > 0)) return;
    const std::vector<Usage>& slices = seen.busy.slices();
    const Usage& halfway = slices[slices.size() / 2];
    const bool stillGrowing = static_cast<double>(slices.back().last) >=
                                  kGrowthInSecondHalf * static_cast<double>(halfway.peak) &&
                              slices.back().last >= kManyThreads;

    std::string message = fmt::format(
        "Nothing stopped {} from growing to {}{}.", poolText(evidence.scenario, index),
        countText(threads.peak, "thread"), stillGrowing ? ", and it was still growing" : "");
    if (refused.count > 0)
        message = fmt::format(
            "At {} in {}, the machine could start no more: {} met an OutOfMemoryError ({}).",
            countText(threads.peak, "thread"), poolText(evidence.scenario, index),
            countText(refused.count, "task"), refused.firstCase());
    PoolCongestion& pool = evidence.pools[index];
    const auto cause =
        refused.count > 0 ? std::optional(Cause{Cause::Kind::MachineThreads}) : std::nullopt;
    const std::string limit =
        "Use a pool with a limit on its threads, so that excess work queues or is rejected.";
    found.push_back(
        {depth,
         {FindingId::ThreadExplosion, message,
          behind ? effectHint(evidence, *behind) + " " + limit : limit,
          evidence.scenario.pools[index].name,
          problemIf(refused.count > 0 || behind || (stillGrowing && !evidence.goal.timeKept)),
          std::nullopt, cause, behind.has_value()}});
    if (refused.count > 0 && !pool.follows) pool.follows = cause;
}

}  // namespace poolscope::sim
