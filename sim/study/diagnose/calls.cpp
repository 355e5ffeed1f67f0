#include "sim/study/diagnose/calls.hpp"

namespace poolscope::sim {
namespace {

void addWhileHolding(const Call& body, std::size_t resource, int held,
                     std::vector<const Call*>& steps) {
    for (const Call& step : body.steps) {
        const int own = step.resource == resource ? 1 : 0;
        if (held > 0) steps.push_back(&step);
        if (step.verb == Verb::Use) addWhileHolding(step, resource, held + own, steps);
        if (step.verb == Verb::Acquire) held += own;
        if (step.verb == Verb::Release) held -= own;
    }
}

}  // namespace

std::string poolKey(const Scenario& scenario, std::size_t pool) {
    const std::string& name = scenario.pools[pool].name;
    return scenario.pools.size() == 1 && name == "pool" ? name : "pools." + name;
}

std::vector<const Call*> stepsWhileHolding(const Scenario& scenario, std::size_t resource) {
    std::vector<const Call*> steps;
    for (const KeyedCall& each : keyedCalls(scenario)) {
        if (handsOverTask(each.call->verb)) addWhileHolding(*each.call, resource, 0, steps);
    }
    return steps;
}

}  // namespace poolscope::sim
