#include "sim/analysis/findings/needs.hpp"

#include <variant>

#include "sim/scenario/walk.hpp"

namespace poolscope::sim {
namespace {

/// By the keys of its verb, so that a new verb with those keys counts too.
void addNeed(Needs& needs, const Call& step) {
    const VerbInfo& verb = infoOf(step.verb);
    const bool waits = isStepOnly(step.verb) && verb.has(key::kOfWait);
    if (step.verb == Verb::Compute) needs.cpus = true;
    if (waits && !step.managed) needs.plainWaits = true;
    if (verb.has(key::kDependency)) needs.dependencies.insert(step.dependency);
    if (takesPermit(step)) needs.resources.insert(step.resource);
}

void addSource(Feed& feed, const Source& source, bool isChild) {
    const auto* open = std::get_if<OpenLoop>(&source.form);
    const bool closed = std::holds_alternative<ClosedLoop>(source.form);
    feed.bySource = true;
    feed.byChildren = feed.byChildren || isChild;
    feed.isOpen = feed.isOpen || !closed;
    feed.isRandom =
        feed.isRandom || (!closed && (open == nullptr || open->arrivals == Arrivals::Poisson));
}

}  // namespace

ScenarioNeeds::ScenarioNeeds(const Scenario& scenario)
    : pools(scenario.pools.size()), resources(scenario.resources.size()), feeds(pools.size()) {
    std::size_t tops = 0;
    for (const KeyedCall& each : keyedCalls(scenario, PlainEntries::LeftOut)) {
        const Call& call = *each.call;
        if (each.parent == nullptr) ++tops;
        const bool ofSource = tops <= scenario.sources.size();
        if (each.madeIn) addNeed(pools[*each.madeIn], call);
        for (const std::size_t resource : each.held) addNeed(resources[resource], call);
        if (call.verb == Verb::Call && !call.timeout) calledWithoutTimeout.insert(call.dependency);
        if (!handsOverTask(call.verb)) continue;
        if (ofSource)
            addSource(feeds[call.pool], scenario.sources[tops - 1], each.parent != nullptr);
        if ((ofSource || each.parent != nullptr) && !call.hasSteps && !call.managed)
            pools[call.pool].plainWaits = true;
    }
}

}  // namespace poolscope::sim
