#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/scenario/spring/spring_key.hpp"

// The CPUs, and the carriers of virtual threads.
namespace poolscope::sim {
namespace {

/// Pinning matters once it takes this part of the time that computing does.
constexpr double kPinnedPerComputed = 1.0 / 3;
/// With no bound to go by, waits for a pinned carrier are a problem from this delay on.
constexpr double kLongCarrierDelay = 0.5;
/// Waits for a carrier explain a full resource once they are this part of its permits' time.
constexpr double kHeldWithoutCarrier = 0.25;
/// From this version on, `synchronized` does not pin.
constexpr int kFirstJavaThatUnpins = 24;

std::string pinningText(const Evidence& evidence, std::size_t index) {
    const PoolCongestion& pool = evidence.pools[index];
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

std::string pinningHint(const Scenario& scenario) {
    if (scenario.spring && scenario.spring->java >= kFirstJavaThatUnpins)
        return "On this Java, synchronized does not pin: only a wait in native code or a class "
               "initializer does. Move such a wait to a platform thread, or take \"pinned\" out of "
               "the scenario.";
    return "Wait outside synchronized, use a ReentrantLock in its place, or move to Java 24 or "
           "later.";
}

/// True if the pool's threads lacked carriers for some other reason.
bool findPinning(Evidence& evidence, std::size_t index, Ranked& found) {
    PoolCongestion& pool = evidence.pools[index];
    const double pinned = evidence.symptoms.of(index).pinnedTime;
    const double waited = evidence.spentIn(index).carrier;
    const bool lacked =
        pool.carrierDelay >= evidence.bar || (pool.harmful && 2 * waited > pool.running);
    if (lacked) pool.follows = {Cause::Kind::Carriers, index};
    if (pinned <= 0) return lacked;

    const Cause pinning{Cause::Kind::Pinning, index};
    const bool tookCarriers =
        pinned >= kPinnedPerComputed * evidence.view.cpus().used.during(0).area;
    bool harmful = tookCarriers &&
                   (lacked || (!evidence.goal.timeKept && pool.carrierDelay >= kLongCarrierDelay));
    for (const std::size_t at : evidence.needs.pools[index].resources) {
        // A thread keeps its permit while it waits for a carrier.
        Congestion& resource = evidence.resources[at];
        if (!tookCarriers || !resource.harmful ||
            waited < kHeldWithoutCarrier * evidence.view.resource(at).used.during(0).area)
            continue;
        harmful = true;
        resource.follows = pinning;
    }
    if (harmful) pool.follows = pinning;
    found.push_back(
        {Depth::Machine,
         {FindingId::Pinned, pinningText(evidence, index), pinningHint(evidence.scenario),
          evidence.scenario.pools[index].name, problemIf(harmful), std::nullopt, pinning}});
    return lacked && !tookCarriers;
}

void findCpuShortage(const Evidence& evidence, std::optional<std::size_t> lacksCarriers,
                     Ranked& found) {
    const Congestion& congestion = evidence.cpus;
    const CapacityView& cpus = evidence.view.cpus();
    const int carriers =
        lacksCarriers ? evidence.pools[*lacksCarriers].traits.carriers : kUnlimited;
    if (!congestion.harmful && !lacksCarriers && congestion.delay < kNotableDelay) return;
    Finding finding{.id = FindingId::CpuSaturated,
                    .subject = "machine",
                    .severity = problemIf(congestion.harmful || lacksCarriers),
                    .since = congestion.period.onset(),
                    .cause = Cause{Cause::Kind::Cpus}};
    if (carriers < cpus.limit && !congestion.harmful) {
        finding.message = fmt::format(
            "Computing kept the {} of {} busy, and its other virtual threads waited for one.",
            countText(carriers, "carrier"), poolText(evidence.scenario, *lacksCarriers));
        finding.hint = "Raise parallelism, or compute less.";
        finding.cause = {Cause::Kind::Carriers, *lacksCarriers};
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
        finding.hint =
            "Raise machine.cpus, or compute less. More threads would only share the same CPUs.";
    }
    found.emplace_back(congestion.follows ? Depth::Effect : Depth::Machine,
                       traced(evidence, congestion, finding));
}

}  // namespace

void findMachineLimits(Evidence& evidence, Ranked& found) {
    std::optional<std::size_t> lacksCarriers;
    for (std::size_t pool = 0; pool < evidence.pools.size(); ++pool) {
        const int carriers = evidence.pools[pool].traits.carriers;
        if (carriers > 0 && carriers != kUnlimited && findPinning(evidence, pool, found))
            lacksCarriers = pool;
    }
    findCpuShortage(evidence, lacksCarriers, found);
}

}  // namespace poolscope::sim
