#include "sim/scenario/chance.hpp"

#include <algorithm>

#include "sim/scenario/walk.hpp"

namespace poolscope::sim {
namespace {

bool isUncertain(double chance) { return chance > 0 && chance < 1; }

bool answersAtRandom(const Dependency& dependency, const Distribution& usualLatency) {
    const auto varies = [](const Outage& outage) {
        return (!outage.keepsLatency && isRandom(outage.latency)) ||
               isUncertain(outage.failureRate);
    };
    return isRandom(usualLatency) || isUncertain(dependency.failureRate) ||
           std::any_of(dependency.outages.begin(), dependency.outages.end(), varies);
}

}  // namespace

bool isRandom(const Distribution& distribution) {
    return !std::holds_alternative<Fixed>(distribution);
}

bool isRandom(const Dependency& dependency) {
    return answersAtRandom(dependency, dependency.latency);
}

bool drawsAtRandom(const Call& call, const Scenario& scenario) {
    return anyCall(call, [&](const Call& each) {
        if (each.verb != Verb::Call) return isRandom(each.duration) || isUncertain(each.leakRate);
        const Dependency& dependency = scenario.dependencies[each.dependency];
        return each.drawn.empty() &&
               answersAtRandom(dependency, each.latency ? *each.latency : dependency.latency);
    });
}

}  // namespace poolscope::sim
