#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

/// A delay from which a wait is worth a note.
constexpr double kNotable = 1;
constexpr std::int64_t kRareError = 1'000;  // One call in this many.

std::string fullText(const Evidence& evidence, const CapacityView& capacity) {
    return roughPercentText(perUnit(capacity.full.during(0).area, evidence.view.elapsed(0)));
}

/// The goal was missed with nothing else to blame, and the calls are most of a request's time.
bool isSimplySlow(const Evidence& evidence, std::size_t dependency) {
    const TimeSpent& requests = evidence.result.timeSpent.requests;
    return evidence.goal.timeMissed && !evidence.goal.waitMissed &&
           2 * requests.dependencies[dependency] > requests.total();
}

std::string dependencyHint(const Evidence& evidence, std::size_t index, bool slow, bool failing) {
    if (!slow)
        return failing
                   ? "No pool setting makes these calls succeed. Catch the error and fall back."
                   : "The service bore it in this run. A longer outage or more load may differ.";
    return fmt::format("{} and fall back, or limit how many threads can be in them at once.{}",
                       evidence.wiring.calledWithoutTimeout.contains(index)
                           ? "Give the calls a timeout"
                           : "Time the calls out sooner",
                       kAskDiagnose);
}

void findSlowDependency(const Evidence& evidence, std::size_t index, Ranked& found) {
    const Dependency& dependency = evidence.scenario.dependencies[index];
    const DependencyTotals& calls = evidence.waits.ofDependency(index);
    const Strain& strain = evidence.dependencies[index];
    const std::int64_t errors = calls.timeouts + calls.failures;
    std::int64_t failed = 0;
    for (std::size_t origin = 0; origin < originCount(evidence.scenario); ++origin) {
        const TaskTotals& tasks = evidence.tasks.ofOrigin(origin);
        failed += origin < evidence.scenario.sources.size() ? tasks.requests.failed : tasks.failed;
    }
    const auto isMany = [&](std::int64_t count) {
        return count > 0 && (evidence.goal.lossMissed || count * kRareError >= calls.calls);
    };
    const bool slow = strain.harmful || isSimplySlow(evidence, index);
    if (!slow && !isMany(errors) && strain.delay < kNotable) return;

    std::string message;
    std::optional<Nanos> since;
    if (calls.inOutage.mean() > calls.usual.mean() && calls.usual.count > 0) {
        for (const Outage& outage : dependency.outages)
            since = std::min(since.value_or(kForever), outage.from);
        message = fmt::format("Calls to {} took {} on average in an outage, against {} otherwise.",
                              dependency.name, meanTimeText(calls.inOutage.mean()),
                              meanTimeText(calls.usual.mean()));
    } else {
        message =
            fmt::format("Calls to {} took {} on average.", dependency.name,
                        meanTimeText(perUnit(calls.usual.time + calls.inOutage.time, calls.calls)));
    }
    message += fmt::format(" They held up to {} at once.",
                           countText(evidence.view.dependency(index).during(0).peak, "thread"));
    if (errors > 0)
        message +=
            fmt::format(" Of {}, {} timed out and {} failed.", countText(calls.calls, "call"),
                        countText(calls.timeouts), countText(calls.failures));
    const bool failing = isMany(std::min(errors, failed));
    found.push_back(
        {strain.harmful ? Depth::Dependency : Depth::Size,
         {FindingId::SlowDependency, message, dependencyHint(evidence, index, slow, failing),
          dependency.name, problemIf(slow || failing), since}});
}

std::string pinningText(const Evidence& evidence, std::size_t index) {
    const PoolStrain& pool = evidence.pools[index];
    const PoolSymptoms& symptoms = evidence.symptoms.of(index);
    const double carriers =
        pool.traits.carriers * static_cast<double>(std::max<Nanos>(evidence.view.elapsed(0), 1));
    std::string text = fmt::format(
        "Virtual threads of {} waited while pinned, which took {} of the time of its {}. A task "
        "waited {} for a carrier on average.",
        poolText(evidence.scenario, index), roughPercentText(symptoms.pinnedTime / carriers),
        countText(pool.traits.carriers, "carrier"),
        meanTimeText(perUnit(evidence.spentIn(index).carrier, pool.tasks.submitted())));
    const Result& result = evidence.result;
    if (symptoms.pinned >= pool.traits.carriers &&
        (result.quiet || result.end - symptoms.pinnedChangedAt >= kSecond))
        text +=
            fmt::format(" From {} on every carrier stayed pinned, so no other thread could run{}.",
                        timeText(symptoms.pinnedChangedAt), result.quiet ? " ever again" : "");
    return text;
}

/// True if the pool's threads lacked carriers for some other reason.
bool findPinning(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolStrain& pool = evidence.pools[index];
    const double pinned = evidence.symptoms.of(index).pinnedTime;
    const double waited = evidence.spentIn(index).carrier;
    const bool lacked =
        pool.carrierDelay >= evidence.bar || (pool.harmful && 2 * waited > pool.running);
    if (lacked) pool.cause = "the lack of carriers";
    if (pinned <= 0) return lacked;

    const bool tookCarriers = 3 * pinned >= evidence.view.cpus().used.during(0).area;
    bool harmful =
        tookCarriers && (lacked || (!evidence.goal.timeKept && pool.carrierDelay >= 0.5));
    for (const std::size_t at : evidence.wiring.pools[index].resources) {
        // A thread keeps its permit while it waits for a carrier.
        Strain& resource = evidence.resources[at];
        if (!tookCarriers || !resource.harmful ||
            4 * waited < evidence.view.resource(at).used.during(0).area)
            continue;
        harmful = true;
        resource.cause = "the pinning";
    }
    if (harmful) pool.cause = "the pinning";
    found.push_back({Depth::Machine,
                     {FindingId::Pinned, pinningText(evidence, index),
                      "Wait outside synchronized, use a ReentrantLock in its place, or move to "
                      "Java 24 or later.",
                      evidence.scenario.pools[index].name, problemIf(harmful)}});
    return lacked && !tookCarriers;
}

void findCpuShortage(const Evidence& evidence, std::optional<std::size_t> lacksCarriers,
                     Ranked& found) {
    const Strain& strain = evidence.cpus;
    const CapacityView& cpus = evidence.view.cpus();
    const int carriers =
        lacksCarriers ? evidence.pools[*lacksCarriers].traits.carriers : kUnlimited;
    if (!strain.harmful && !lacksCarriers && strain.delay < kNotable) return;
    Finding finding{
        FindingId::CpuSaturated, "", "", "machine", problemIf(strain.harmful || lacksCarriers),
        strain.trouble.onset()};
    if (carriers < cpus.limit && !strain.harmful) {
        finding.message = fmt::format(
            "Computing kept the {} of {} busy, and its other virtual threads waited for one.",
            countText(carriers, "carrier"), poolText(evidence.scenario, *lacksCarriers));
        finding.hint = hintFor(strain.cause, "Raise parallelism, or compute less.");
    } else {
        finding.message = fmt::format("The machine has {}, with none free for {} of the time.",
                                      countText(cpus.limit, "CPU"), fullText(evidence, cpus));
        const Usage& used = cpus.used.during(0);
        const Usage& waiting = cpus.waiting.during(0);
        if (waiting.area > 0 && used.area > 0)
            finding.message +=
                fmt::format(" Up to {} shared them, so computing took {} times as long.",
                            countText(cpus.limit + waiting.peak, "thread"),
                            numberText(std::round(10 + 10 * waiting.area / used.area) / 10));
        finding.hint = hintFor(
            strain.cause,
            "Raise machine.cpus, or compute less. More threads would only share the same CPUs.");
    }
    found.emplace_back(strain.cause.empty() ? Depth::Machine : Depth::Effect, finding);
}

std::string permitHint(const Evidence& evidence, std::size_t index) {
    const Scenario& scenario = evidence.scenario;
    const Needs& needs = evidence.wiring.resources[index];
    const std::string more = "give " + scenario.resources[index].name + " more permits.";
    if (needs.resources.contains(index))
        return "Tasks ask for a second permit while they hold one. Make one do, or " + more;
    if (!needs.dependencies.empty())
        return fmt::format("Tasks keep their permit while they call {}. Release it first, or {}",
                           scenario.dependencies[*needs.dependencies.begin()].name, more);
    return "Hold each permit for less time, or " + more +
           " More threads would only wait with the rest.";
}

void findPermitShortage(const Evidence& evidence, std::size_t index, Ranked& found) {
    const Strain& strain = evidence.resources[index];
    if ((!strain.harmful && strain.delay < kNotable) || strain.cause == kDeadlockCause) return;
    const std::string& name = evidence.scenario.resources[index].name;
    const CapacityView& permits = evidence.view.resource(index);
    const ResourceTotals& totals = evidence.waits.ofResource(index);
    const Usage& used = permits.used.during(0);
    const Usage& waiting = permits.waiting.during(0);
    const std::int64_t asked = totals.wait.samples().count() + totals.wait.open.count();
    std::string message = fmt::format(
        "{} has {}, with none free for {} of the time. On average a permit was held for {} and "
        "took {} to get, with up to {} waiting.",
        name, countText(permits.limit, "permit"), fullText(evidence, permits),
        meanTimeText(perUnit(used.area, totals.wait.whole.count())),
        meanTimeText(perUnit(waiting.area, asked)), countText(waiting.peak, "thread"));
    if (totals.timeouts > 0)
        message += fmt::format(" {} timed out.", countText(totals.timeouts, "wait"));
    found.push_back(
        {strain.cause.empty() ? Depth::Resource : Depth::Effect,
         {FindingId::ResourceSaturated, message, hintFor(strain.cause, permitHint(evidence, index)),
          name, problemIf(strain.harmful), strain.trouble.onset()}});
}

}  // namespace

void findBottlenecks(Evidence& evidence, Ranked& found) {
    for (std::size_t at = 0; at < evidence.dependencies.size(); ++at)
        findSlowDependency(evidence, at, found);
    std::optional<std::size_t> lacksCarriers;
    for (std::size_t pool = 0; pool < evidence.pools.size(); ++pool) {
        const int carriers = evidence.pools[pool].traits.carriers;
        if (carriers > 0 && carriers != kUnlimited && findPinning(evidence, pool, found))
            lacksCarriers = pool;
    }
    findCpuShortage(evidence, lacksCarriers, found);

    const std::vector<Strain>& resources = evidence.resources;
    const auto isWorse = [&](std::size_t one, std::size_t other) {
        return resources[one].delay > resources[other].delay;
    };
    for (const std::size_t at : ranking(resources.size(), isWorse))
        findPermitShortage(evidence, at, found);
}

}  // namespace poolscope::sim
