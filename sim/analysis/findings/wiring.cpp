#include "sim/analysis/findings/wiring.hpp"

#include <algorithm>
#include <variant>

namespace poolscope::sim {
namespace {

bool takesPermit(const Call& step) { return step.verb == Verb::Acquire || step.verb == Verb::Use; }

void addNeed(Needs& needs, const Call& step) {
    if (step.verb == Verb::Compute) needs.cpus = true;
    if ((step.verb == Verb::Sleep || step.verb == Verb::Call || takesPermit(step)) && !step.managed)
        needs.plainWaits = true;
    if (step.verb == Verb::Call) needs.dependencies.insert(step.dependency);
    if (takesPermit(step)) needs.resources.insert(step.resource);
}

}  // namespace

Wiring::Wiring(const Scenario& scenario)
    : pools(scenario.pools.size()), resources(scenario.resources.size()), feeds(pools.size()) {
    for (const Source& source : scenario.sources) addTask(source.call, &source, false);
    for (const TimelineEntry& entry : scenario.timeline) {
        std::vector<std::size_t> held;
        addSteps(entry.call.steps, entry.call.pool, nullptr, held);
    }
}

void Wiring::addTask(const Call& task, const Source* source, bool isChild) {
    if (source != nullptr) {
        Feed& feed = feeds[task.pool];
        const auto* open = std::get_if<OpenLoop>(&source->form);
        const bool closed = std::holds_alternative<ClosedLoop>(source->form);
        feed.bySource = true;
        feed.byChildren = feed.byChildren || isChild;
        feed.isOpen = feed.isOpen || !closed;
        feed.isRandom =
            feed.isRandom || (!closed && (open == nullptr || open->arrivals == Arrivals::Poisson));
    }
    if (!task.hasSteps && !task.managed) pools[task.pool].plainWaits = true;
    std::vector<std::size_t> held;
    addSteps(task.steps, task.pool, source, held);
}

void Wiring::addSteps(const std::vector<Call>& steps, std::size_t pool, const Source* source,
                      std::vector<std::size_t>& held) {
    const auto release = [&held](std::size_t resource) {
        const auto permit = std::find(held.begin(), held.end(), resource);
        if (permit != held.end()) held.erase(permit);
    };
    for (const Call& step : steps) {
        addNeed(pools[pool], step);
        if (step.verb == Verb::Call && !step.timeout) calledWithoutTimeout.insert(step.dependency);
        for (const std::size_t resource : held) addNeed(resources[resource], step);
        if (takesPermit(step)) held.push_back(step.resource);
        if (step.verb == Verb::Use || invokesTasks(step.verb))
            addSteps(step.steps, pool, source, held);
        if (step.verb == Verb::Use || step.verb == Verb::Release) release(step.resource);
        if (handsOverTask(step.verb)) addTask(step, source, true);
    }
}

}  // namespace poolscope::sim
