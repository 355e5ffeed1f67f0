#include "sim/replay/machine/dependencies.hpp"

namespace poolscope::sim {

Dependencies::Dependencies(const Scenario& scenario) {
    for (const Dependency& dependency : scenario.dependencies) {
        std::vector<Phase>& phases = phases_.emplace_back();
        phases.push_back({0, kForever, Sampler(dependency.latency), dependency.failureRate});
        for (const Outage& outage : dependency.outages)
            phases.push_back({outage.from, outage.to, Sampler(outage.latency), outage.failureRate});
    }
}

RemoteAnswer Dependencies::answerAt(const Call& call, Nanos time, Random stream) const {
    const std::vector<Phase>& phases = phases_[call.dependency];
    std::size_t phase = phases.size() - 1;
    while (phase > 0 && (time < phases[phase].from || time >= phases[phase].to)) --phase;
    return answerIn(call, phase, stream);
}

std::vector<RemoteAnswer> Dependencies::answers(const Call& call, Random stream) const {
    std::vector<RemoteAnswer> all(phases_[call.dependency].size());
    for (std::size_t phase = 0; phase < all.size(); ++phase)
        all[phase] = answerIn(call, phase, stream);
    return all;
}

RemoteAnswer Dependencies::answerIn(const Call& call, std::size_t phase, Random stream) const {
    if (!call.drawn.empty()) return call.drawn[phase];
    const Phase& now = phases_[call.dependency][phase];
    const bool fails = now.failureRate > 0 && stream.branch("failure").unit() < now.failureRate;
    return {now.latency.draw(stream), fails};
}

}  // namespace poolscope::sim
