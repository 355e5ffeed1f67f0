#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// Work that is slow or fails whatever the pool: a dependency's, or the task's own.
namespace poolscope::sim {
namespace {

constexpr std::int64_t kRareError = 1'000;  // One call in this many.
/// Work outlasts a timeout if its mean is this near to it. Cancelling keeps it from being more.
constexpr double kNearTimeout = 0.9;
/// Waits explain nothing if they are less than this part of the requests' time.
constexpr double kLittleWaiting = 0.1;

bool hasProblemFrom(const Ranked& found, bool (*matches)(Cause)) {
    return std::any_of(found.begin(), found.end(), [matches](const auto& each) {
        const Finding& finding = each.second;
        return finding.severity == Severity::Problem && finding.cause && matches(*finding.cause);
    });
}

/// The goal was missed with nothing else to blame, and the calls are most of a request's time.
bool isSimplySlow(const Evidence& evidence, std::size_t dependency, const Ranked& found) {
    TimeSpent spent = evidence.result.timeSpent.requests;
    if (evidence.scenario.sources.empty()) {
        for (const TimeSpent& pool : evidence.result.timeSpent.pools) spent.add(pool);
    }
    return evidence.goal.timeMissed && !evidence.goal.waitMissed &&
           2 * spent.dependencies[dependency] > spent.total() &&
           !hasProblemFrom(found, [](Cause cause) { return cause.isLackOfRoom(); });
}

std::string dependencyHint(const Evidence& evidence, std::size_t index, bool slow, bool failing) {
    if (!slow)
        return failing
                   ? "No pool setting makes these calls succeed. Catch the error and fall back."
                   : "The service bore it in this run. A longer outage or more load may differ.";
    return fmt::format("{} and fall back, or limit how many threads can be in them at once.{}",
                       evidence.needs.calledWithoutTimeout.contains(index)
                           ? "Give the calls a timeout"
                           : "Time the calls out sooner",
                       kAskDiagnose);
}

void findSlowDependency(const Evidence& evidence, std::size_t index, Ranked& found) {
    const Dependency& dependency = evidence.scenario.dependencies[index];
    const DependencyTotals& calls = evidence.waits.ofDependency(index);
    const Congestion& congestion = evidence.dependencies[index];
    const bool isSaturated = evidence.capacities[index].harmful;
    const std::int64_t errors = calls.timeouts + calls.failures;
    std::int64_t failed = 0;
    for (std::size_t origin = 0; origin < originCount(evidence.scenario); ++origin) {
        const TaskTotals& tasks = evidence.tasks.ofOrigin(origin);
        failed += origin < evidence.scenario.sources.size() ? tasks.requests.failed : tasks.failed;
    }
    const auto isMany = [&](std::int64_t count) {
        return count > 0 && (evidence.goal.lossMissed || count * kRareError >= calls.calls);
    };
    const bool slow = congestion.harmful || isSimplySlow(evidence, index, found);
    if (!slow && !isMany(isSaturated ? calls.failures : errors) && congestion.delay < kNotableDelay)
        return;

    std::string message;
    std::optional<Nanos> since;
    if (calls.usual.count > 0 && calls.inOutage.mean() > calls.usual.mean() &&
        (slow || calls.hadSlowOutage())) {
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
    if (slow || since)
        message += fmt::format(" They held up to {} at once.",
                               countText(evidence.view.dependency(index).during(0).peak, "thread"));
    if (errors > 0)
        message +=
            fmt::format(" Of {}, {} timed out and {} failed.", countText(calls.calls, "call"),
                        countText(calls.timeouts), countText(calls.failures));
    const bool failing = isMany(std::min(errors, failed));
    const Cause cause{calls.inOutage.count > 0 ? Cause::Kind::Outage : Cause::Kind::Dependency,
                      index};
    found.push_back(
        {congestion.harmful ? Depth::Dependency : Depth::Work,
         {FindingId::SlowDependency, message, dependencyHint(evidence, index, slow, failing),
          dependency.name, problemIf(slow || failing), since, cause}});
}

void findFullDependency(const Evidence& evidence, std::size_t index, Ranked& found) {
    const Congestion& congestion = evidence.capacities[index];
    if (!congestion.harmful && congestion.delay < kNotableDelay) return;
    const Dependency& dependency = evidence.scenario.dependencies[index];
    const CapacityView& calls = evidence.view.capacityOf(index);
    const Usage& beyond = calls.waiting.during(0);
    std::string message = fmt::format(
        "{} serves {} at once at full speed, and had no room to spare for {} of the time.",
        dependency.name, countText(calls.limit, "call"), fullText(evidence, calls));
    std::string hint =
        "Make fewer or cheaper calls, or raise its capacity. More threads or "
        "connections would only share it.";
    if (beyond.peak > 0)
        message +=
            fmt::format(" Up to {} shared it.", countText(calls.limit + beyond.peak, "call"));
    if (beyond.peak > 0 && dependency.contention > 0) {
        const double excess = dependency.contention * static_cast<double>(beyond.peak);
        message += fmt::format(" Contention then wasted {} of its work.",
                               roughPercentText(excess / (1 + excess)));
        hint = "Send it fewer calls at once: with fewer connections it gets more done.";
    }
    found.emplace_back(congestion.follows ? Depth::Effect : Depth::Machine,
                       traced(evidence, congestion,
                              {FindingId::DependencySaturated, message, hint, dependency.name,
                               problemIf(congestion.harmful), congestion.period.onset(),
                               Cause{Cause::Kind::Capacity, index}}));
}

}  // namespace

void findDependencyFaults(const Evidence& evidence, Ranked& found) {
    for (std::size_t at = 0; at < evidence.dependencies.size(); ++at) {
        findFullDependency(evidence, at, found);
        findSlowDependency(evidence, at, found);
    }
}

void findShortTimeouts(const Evidence& evidence, Ranked& found) {
    const bool isExplained = hasProblemFrom(found, [](Cause cause) {
        return cause.kind == Cause::Kind::Outage || cause.isLackOfRoom();
    });
    for (std::size_t at = 0; at < evidence.scenario.sources.size(); ++at) {
        const Source& source = evidence.scenario.sources[at];
        const RequestTotals& requests = evidence.tasks.ofOrigin(at).requests;
        if (!source.timeout ||
            requests.timedOut * kRareError < std::max<std::int64_t>(requests.total, 1))
            continue;
        const double own = evidence.delays.ownTime(at);
        const bool mostOutlast = own >= kNearTimeout * static_cast<double>(*source.timeout);
        const bool hardlyWaits =
            evidence.waits.ownTime(at) > (1 - kLittleWaiting) * evidence.waits.ofOrigin(at).total();
        if (!mostOutlast && (isExplained || !hardlyWaits)) continue;
        found.push_back(
            {Depth::Work,
             {FindingId::OutlastsTimeout,
              fmt::format("{} of the {} of {} timed out after {}. With nothing to queue for, the "
                          "work takes {}{} on average.",
                          countText(requests.timedOut), countText(requests.total, "request"),
                          source.name, timeText(*source.timeout),
                          source.cancelOnTimeout ? "at least " : "", meanTimeText(own)),
              "Make the work shorter, or the timeout longer. No size cures this.", source.name,
              problemIf(evidence.goal.clientsGaveUp || mostOutlast), std::nullopt,
              Cause{Cause::Kind::Timeout, at}}});
    }
}

}  // namespace poolscope::sim
