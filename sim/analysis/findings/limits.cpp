#include <fmt/format.h>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// A limit in front of a pool's threads, and threads with no limit at all.
namespace poolscope::sim {
namespace {

constexpr std::int64_t kManyThreads = 500;

/// What the pool's threads piled up behind, if anything.
std::string pileUpCause(const Evidence& evidence, std::size_t index) {
    const Needs& needs = evidence.wiring.pools[index];
    for (const std::size_t at : needs.dependencies) {
        if (evidence.dependencies[at].harmful)
            return "the slow calls to " + evidence.scenario.dependencies[at].name;
    }
    if (needs.cpus && evidence.cpus.harmful) return "the lack of CPUs";
    for (const std::size_t at : needs.resources) {
        if (evidence.resources[at].harmful)
            return "the waits for " + evidence.scenario.resources[at].name;
    }
    for (std::size_t at = 0; at < evidence.pools.size(); ++at) {
        if (at != index && evidence.pools[at].harmful && evidence.spentIn(index).tasks[at] > 0)
            return "the waits for " + poolText(evidence.scenario, at);
    }
    return "";
}

Finding outOfSpares(const Evidence& evidence, std::size_t index, const std::string& cause) {
    const std::int64_t refused = evidence.symptoms.of(index).refusedWaits;
    const PoolStrain& pool = evidence.pools[index];
    return {FindingId::ThreadExplosion,
            fmt::format("Waits made {} add spares up to its limit of {}. Past that, {} threw "
                        "RejectedExecutionException.",
                        poolText(evidence.scenario, index),
                        countText(pool.traits.mostThreads, "thread"), countText(refused, "wait")),
            hintFor(cause, "Raise maximumSpares, or do not wait inside this pool."),
            evidence.scenario.pools[index].name,
            problemIf(evidence.goal.minds(std::min(refused, pool.tasks.failed)))};
}

}  // namespace

void findConnectionLimit(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolStrain& pool = evidence.pools[index];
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
    const std::string cause =
        pool.cause.empty() && lacksThreads && pool.harmful ? "the lack of threads" : pool.cause;
    const bool isRoot = cause.empty();
    const std::string own = lacksThreads ? moreThreadsText(evidence, index) + ", or maxConnections."
                                         : "Raise maxConnections.";
    found.push_back(
        {isRoot ? Depth::Threads : Depth::Effect,
         {FindingId::ConnectionLimit, message, hintFor(cause, own),
          evidence.scenario.pools[index].name, problemIf(harmful), pool.trouble.onset()}});
    if (isRoot && !lacksThreads) pool.cause = kConnectorCause;
}

void findThreadExplosion(const Evidence& evidence, std::size_t index, Ranked& found) {
    const PoolView& seen = evidence.view.pool(index);
    const Occurrences& refused = evidence.symptoms.of(index).outOfThreads;
    const Usage& threads = seen.threads.during(0);
    const bool many = threads.peak - evidence.symptoms.of(index).laxest.core >= kManyThreads &&
                      threads.peak < evidence.pools[index].traits.mostThreads;
    const std::string cause = pileUpCause(evidence, index);
    const Depth depth = cause.empty() ? Depth::Threads : Depth::Effect;
    if (evidence.symptoms.of(index).refusedWaits > 0) {
        found.emplace_back(depth, outOfSpares(evidence, index, cause));
        return;
    }
    if (refused.count == 0 && (!many || evidence.pools[index].traits.carriers > 0)) return;
    const std::vector<Usage>& slices = seen.busy.slices();
    const bool stillGrowing = 2 * slices.back().last >= 3 * slices[slices.size() / 2].peak &&
                              slices.back().last >= kManyThreads;

    std::string message = fmt::format(
        "Nothing stopped {} from growing to {}{}.", poolText(evidence.scenario, index),
        countText(threads.peak, "thread"), stillGrowing ? ", and it was still growing" : "");
    if (refused.count > 0)
        message = fmt::format(
            "At {} in {}, the machine could start no more: {} met an OutOfMemoryError ({}).",
            countText(threads.peak, "thread"), poolText(evidence.scenario, index),
            countText(refused.count, "task"), refused.firstCase());
    const std::string limit =
        "Use a pool with a limit on its threads, so that excess work queues or is rejected.";
    found.push_back({depth,
                     {FindingId::ThreadExplosion, message,
                      cause.empty() ? limit : effectHint(cause) + " " + limit,
                      evidence.scenario.pools[index].name,
                      problemIf(refused.count > 0 || !cause.empty() ||
                                (stillGrowing && !evidence.goal.timeKept))}});
}

}  // namespace poolscope::sim
