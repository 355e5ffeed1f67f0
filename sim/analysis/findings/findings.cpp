#include "sim/analysis/findings/findings.hpp"

#include <fmt/format.h>

#include "sim/analysis/findings/wording.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

/// What threads that can never go on are holding is in trouble for that reason alone.
void explainByDeadlock(Evidence& evidence) {
    for (const OpenWait& wait : evidence.view.waits()) {
        if (wait.deadline != kForever) continue;
        if (wait.workerOf) evidence.pools[*wait.workerOf].cause = kDeadlockCause;
        if (wait.reason == event::WaitReason::Permit)
            evidence.resources[wait.subject].cause = kDeadlockCause;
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

std::string effectHint(const std::string& cause) {
    return fmt::format("This follows from {}. Cure that first.", cause);
}

std::string hintFor(const std::string& cause, const std::string& own) {
    return cause.empty() ? own + std::string(kAskDiagnose) : effectHint(cause);
}

std::string moreThreadsText(const Evidence& evidence, std::size_t pool) {
    const PoolView& seen = evidence.view.pool(pool);
    const PoolTraits& traits = evidence.pools[pool].traits;
    const std::int64_t peak = seen.threads.during(0).peak;
    if (traits.flowchart == Flowchart::ThreadPool && peak < seen.spec.maximumPoolSize)
        return "Raise corePoolSize";
    std::vector<std::string> keys;
    const int more = traits.threadLimit < kUnlimited - 1 ? traits.threadLimit + 1 : kUnlimited - 1;
    for (const PoolSetting& setting : settingsForThreads(seen.spec, more))
        keys.emplace_back(setting.key);
    return keys.empty() ? "Use a pool with more threads" : "Raise " + listText(keys, keys.size());
}

std::vector<Finding> findAll(const Meters& meters, const Symptoms& symptoms, const Result& result) {
    Evidence evidence(meters, symptoms, result);
    const Scenario& scenario = meters.scenario;
    Ranked found;
    for (const Finding& stuck : result.findings) {
        found.emplace_back(Depth::Stopped, stuck);
        if (stuck.id == FindingId::Deadlock) explainByDeadlock(evidence);
    }
    for (std::size_t source = 0; source < scenario.sources.size(); ++source)
        findRetryStorm(evidence, source, found);
    findBottlenecks(evidence, found);
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        findHeldThreads(evidence, pool, found);
        findConnectionLimit(evidence, pool, found);
        findOverload(evidence, pool, found);
        findThreadExplosion(evidence, pool, found);
        findPoolFaults(evidence, pool, found);
        findIdleSurplus(evidence, pool, found);
    }
    return inOrder(std::move(found));
}

}  // namespace poolscope::sim
