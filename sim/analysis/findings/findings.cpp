#include "sim/analysis/findings/findings.hpp"

#include <fmt/format.h>

#include "sim/analysis/findings/wording.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

/// What threads that can never go on are holding is in trouble for that reason alone.
void explainByDeadlock(Evidence& evidence, Cause cause) {
    const auto explain = [cause](Congestion& congestion) {
        congestion.follows = cause;
        congestion.isDeadlocked = true;
    };
    for (const OpenWait& wait : evidence.view.waits()) {
        if (wait.deadline != kForever) continue;
        if (wait.workerOf) explain(evidence.pools[*wait.workerOf]);
        if (wait.reason == event::WaitReason::Permit) explain(evidence.resources[wait.subject]);
    }
}

/// Problems before notes, each by depth, and then as they were found.
std::vector<Finding> inOrder(Ranked found) {
    std::vector<std::pair<Severity, Depth>> places;
    places.reserve(found.size());
    for (const auto& [depth, finding] : found) places.emplace_back(finding.severity, depth);
    std::vector<Finding> findings;
    findings.reserve(found.size());
    for (const std::size_t at : ranking(places)) findings.push_back(std::move(found[at].second));
    return findings;
}

}  // namespace

std::string effectHint(const Evidence& evidence, Cause cause) {
    return fmt::format("This seems to follow from {}.", nameOf(evidence.scenario, cause).phrase);
}

Finding traced(const Evidence& evidence, const Congestion& congestion, Finding finding) {
    finding.isEffect = congestion.follows.has_value();
    if (congestion.isDeadlocked) {
        finding.hint = "This follows from the deadlock. Cure that first.";
    } else if (congestion.follows) {
        finding.hint = effectHint(evidence, *congestion.follows) + std::string(kAskDiagnose);
    } else {
        finding.hint += kAskDiagnose;
    }
    return finding;
}

std::string fullText(const Evidence& evidence, const CapacityView& capacity) {
    return roughPercentText(perUnit(capacity.full.during(0).area, evidence.view.elapsed(0)));
}

std::string moreThreadsText(const Evidence& evidence, std::size_t pool) {
    const PoolView& seen = evidence.view.pool(pool);
    const PoolTraits& traits = evidence.pools[pool].traits;
    const std::int64_t peak = seen.threads.during(0).peak;
    if (traits.flowchart == Flowchart::ThreadPool && traits.queueSlots > 0 &&
        peak < seen.spec.maximumPoolSize)
        return "Raise corePoolSize";
    std::vector<std::string> keys;
    const int more = traits.threadLimit < kUnlimited - 1 ? traits.threadLimit + 1 : kUnlimited - 1;
    for (const PoolSetting& setting : settingsForThreads(seen.spec, more))
        keys.emplace_back(setting.key);
    return keys.empty() ? "Use a pool with more threads" : "Raise " + listText(keys, keys.size());
}

std::vector<Finding> findAll(Evidence& evidence) {
    const Scenario& scenario = evidence.scenario;
    Ranked found;
    for (const Finding& stuck : evidence.result.findings) {
        found.emplace_back(Depth::Stopped, stuck);
        if (stuck.id == FindingId::Deadlock) explainByDeadlock(evidence, *stuck.cause);
    }
    findLeaks(evidence, found);
    findRetryStorms(evidence, found);
    findMachineLimits(evidence, found);
    findPermitShortages(evidence, found);
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        findHeldThreads(evidence, pool, found);
        findConnectionLimit(evidence, pool, found);
        findThreadExplosion(evidence, pool, found);
        findOverload(evidence, pool, found);
        findPoolFaults(evidence, pool, found);
        findIdleSurplus(evidence, pool, found);
    }
    // These two take the blame for what nothing else explains.
    findDependencyFaults(evidence, found);
    findShortTimeouts(evidence, found);
    return inOrder(std::move(found));
}

}  // namespace poolscope::sim
