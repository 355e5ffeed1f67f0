#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/holders.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/ranking.hpp"

// Resources and locks.
namespace poolscope::sim {
namespace {

/// A leak explains the waits for a resource once it has taken this part of the permits.
constexpr double kMuchLeaked = 0.25;

std::string permitHint(const Evidence& evidence, std::size_t index) {
    const Scenario& scenario = evidence.scenario;
    const Resource& resource = scenario.resources[index];
    const Needs& needs = evidence.needs.resources[index];
    const std::string noun = permitNoun(resource);
    const std::string orMore =
        resource.lock ? "." : fmt::format(", or give {} more {}s.", resource.name, noun);
    if (needs.resources.contains(index) && !resource.lock)
        return fmt::format("Tasks ask for a second {} while they hold one. Make one do{}", noun,
                           orMore);
    const std::vector<bool> own = ownDependencies(scenario, index);
    for (const std::size_t at : needs.dependencies) {
        if (!own[at])
            return fmt::format("Tasks keep the {} while they call {}. Release it first{}", noun,
                               scenario.dependencies[at].name, orMore);
    }
    return fmt::format("Hold {} {} for less time{} More threads would only wait with the rest.",
                       resource.lock ? "the" : "each", noun, orMore);
}

void findPermitShortage(const Evidence& evidence, std::size_t index, Ranked& found) {
    const Congestion& congestion = evidence.resources[index];
    if ((!congestion.harmful && congestion.delay < kNotableDelay) || congestion.isDeadlocked)
        return;
    const Resource& resource = evidence.scenario.resources[index];
    const ResourceView& permits = evidence.view.resource(index);
    const ResourceTotals& totals = evidence.waits.ofResource(index);
    const Histogram waits = totals.wait.samples();
    const Cause cause = lackOfPermits(evidence.scenario, index);
    std::string message =
        resource.lock ? fmt::format("The lock {} was held for {} of the time. On average it",
                                    resource.name, fullText(evidence, permits))
                      : fmt::format("{} has {}, with none free for {} of the time. On average one",
                                    resource.name, countText(permits.limit, permitNoun(resource)),
                                    fullText(evidence, permits));
    message += fmt::format(
        " was held for {} and took {} to get, with up to {} waiting.",
        meanTimeText(perUnit(permits.used.during(0).area - permits.leaked.during(0).area,
                             totals.wait.whole.count())),
        meanTimeText(perUnit(sumOf(waits), waits.count())),
        countText(permits.waiting.during(0).peak, "thread"));
    if (totals.timeouts > 0)
        message += fmt::format(" {} timed out.", countText(totals.timeouts, "wait"));
    found.emplace_back(
        congestion.follows ? Depth::Effect : Depth::Resource,
        traced(evidence, congestion,
               {resource.lock ? FindingId::LockContended : FindingId::ResourceSaturated,
                message + holderText(evidence.scenario, evidence.result, cause),
                permitHint(evidence, index), resource.name, problemIf(congestion.harmful),
                congestion.period.onset(), cause}));
}

Finding leak(const Evidence& evidence, std::size_t index) {
    const Resource& resource = evidence.scenario.resources[index];
    const std::int64_t leaked = evidence.view.resource(index).leaked.value();
    std::string message =
        resource.lock
            ? fmt::format("A task never released the lock {}.", resource.name)
            : fmt::format("{} of the {} of {} never came back.", countText(leaked),
                          countText(resource.permits, permitNoun(resource)), resource.name);
    if (leaked < resource.permits) {
        const double lasts = perUnit(static_cast<double>(evidence.result.end), leaked);
        message +=
            fmt::format(" At that pace none is left after about {}.",
                        meanTimeText(std::min<double>(lasts * resource.permits, limits::kTime)));
    }
    std::vector<std::string> steps;
    for (const KeyedCall& each : keyedCalls(evidence.scenario)) {
        if (each.call->leakRate > 0 && each.call->resource == index) steps.push_back(each.key);
    }
    const std::size_t total = steps.size();
    steps.resize(std::min<std::size_t>(total, 2));
    return {FindingId::PermitLeak,
            fmt::format("{} The leak is in {}.", message, listText(steps, total)),
            "Release it on every path, in a finally block or with try-with-resources. No size "
            "cures a leak.",
            resource.name,
            Severity::Problem,
            std::nullopt,
            Cause{Cause::Kind::Leak, index}};
}

}  // namespace

void findLeaks(Evidence& evidence, Ranked& found) {
    for (std::size_t at = 0; at < evidence.resources.size(); ++at) {
        const ResourceView& permits = evidence.view.resource(at);
        if (permits.leaked.value() == 0) continue;
        found.emplace_back(Depth::Stopped, leak(evidence, at));
        if (static_cast<double>(permits.leaked.value()) >=
            kMuchLeaked * static_cast<double>(permits.limit))
            evidence.resources[at].follows = {Cause::Kind::Leak, at};
    }
}

void findPermitShortages(const Evidence& evidence, Ranked& found) {
    const std::vector<Congestion>& resources = evidence.resources;
    const auto isWorse = [&](std::size_t one, std::size_t other) {
        return resources[one].delay > resources[other].delay;
    };
    for (const std::size_t at : ranking(resources.size(), isWorse))
        findPermitShortage(evidence, at, found);
}

}  // namespace poolscope::sim
