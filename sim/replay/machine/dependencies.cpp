#include "sim/replay/machine/dependencies.hpp"

namespace poolscope::sim {

Dependencies::Dependencies(const Scenario& scenario) {
    for (const Dependency& dependency : scenario.dependencies) {
        std::vector<Phase>& phases = phases_.emplace_back();
        phases.push_back({0, kForever, Sampler(dependency.latency), dependency.failureRate, true});
        for (const Outage& outage : dependency.outages)
            phases.push_back({outage.from, outage.to, Sampler(outage.latency), outage.failureRate,
                              outage.keepsLatency});
    }
}

RemoteAnswer Dependencies::answerAt(const Plan& step, Nanos time, Random stream) const {
    const std::vector<Phase>& phases = phases_[step.call->dependency];
    std::size_t phase = phases.size() - 1;
    while (phase > 0 && (time < phases[phase].from || time >= phases[phase].to)) --phase;
    return answerIn(step, phase, stream);
}

std::vector<RemoteAnswer> Dependencies::answers(const Plan& step, Random stream) const {
    std::vector<RemoteAnswer> all(phases_[step.call->dependency].size());
    for (std::size_t phase = 0; phase < all.size(); ++phase)
        all[phase] = answerIn(step, phase, stream);
    return all;
}

RemoteAnswer Dependencies::answerIn(const Plan& step, std::size_t phase, Random stream) const {
    if (!step.call->drawn.empty()) return step.call->drawn[phase];
    const Phase& now = phases_[step.call->dependency][phase];
    const bool fails = now.failureRate > 0 && stream.branch("failure").unit() < now.failureRate;
    const Sampler& latency = step.latency && now.yieldsToCall ? *step.latency : now.latency;
    return {latency.draw(stream), fails};
}

}  // namespace poolscope::sim
