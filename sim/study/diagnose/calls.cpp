#include "sim/study/diagnose/calls.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace poolscope::sim {
namespace {

void addWithSteps(std::vector<KeyedCall>& calls, const KeyedCall& keyed) {
    calls.push_back(keyed);
    const Call& call = *keyed.call;
    for (std::size_t at = 0; at < call.steps.size(); ++at) {
        addWithSteps(calls, {fmt::format("{}.{}.{}", keyed.key,
                                         invokesTasks(call.verb) ? "tasks" : "steps", at),
                             &call.steps[at], &call, keyed.top,
                             handsOverTask(call.verb) ? std::optional(call.pool) : keyed.madeIn});
    }
}

bool hasMatch(const Call& call, const std::function<bool(const Call&)>& matches) {
    return matches(call) || std::any_of(call.steps.begin(), call.steps.end(),
                                        [&](const Call& step) { return hasMatch(step, matches); });
}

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

std::vector<KeyedCall> keyedCalls(const Scenario& scenario) {
    std::vector<KeyedCall> calls;
    for (const Source& source : scenario.sources)
        addWithSteps(calls, {"sources." + source.name, &source.call, nullptr, &source.call});
    for (std::size_t at = 0; at < scenario.timeline.size(); ++at) {
        const Call& call = scenario.timeline[at].call;
        addWithSteps(calls, {fmt::format("timeline.{}", at), &call, nullptr, &call});
    }
    return calls;
}

std::string poolKey(const Scenario& scenario, std::size_t pool) {
    const std::string& name = scenario.pools[pool].name;
    return scenario.pools.size() == 1 && name == "pool" ? name : "pools." + name;
}

bool anyCall(const Scenario& scenario, const std::function<bool(const Call&)>& matches) {
    const auto has = [&](const auto& each) { return hasMatch(each.call, matches); };
    return std::any_of(scenario.timeline.begin(), scenario.timeline.end(), has) ||
           std::any_of(scenario.sources.begin(), scenario.sources.end(), has);
}

std::vector<const Call*> stepsWhileHolding(const Scenario& scenario, std::size_t resource) {
    std::vector<const Call*> steps;
    for (const KeyedCall& each : keyedCalls(scenario)) {
        if (handsOverTask(each.call->verb)) addWhileHolding(*each.call, resource, 0, steps);
    }
    return steps;
}

}  // namespace poolscope::sim
