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

bool pins(const Scenario& scenario, std::size_t pool) {
    const std::vector<KeyedCall> calls = keyedCalls(scenario);
    return std::any_of(calls.begin(), calls.end(), [pool](const KeyedCall& each) {
        return each.call->pinned && each.call->pool == pool;
    });
}

}  // namespace poolscope::sim
