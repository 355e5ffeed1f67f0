#pragma once

#include <cstddef>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/workload/random.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {

/// Draws the answers of a scenario's dependencies. A dependency is in phase 0 as a rule, and in
/// phase n during its nth outage.
class Dependencies {
public:
    explicit Dependencies(const Scenario& scenario);

    [[nodiscard]] RemoteAnswer answerAt(const Call& call, Nanos time, Random stream) const;

    /// In every phase.
    [[nodiscard]] std::vector<RemoteAnswer> answers(const Call& call, Random stream) const;

private:
    struct Phase {
        Nanos from;
        Nanos to;
        Sampler latency;
        double failureRate;
    };

    [[nodiscard]] RemoteAnswer answerIn(const Call& call, std::size_t phase, Random stream) const;

    std::vector<std::vector<Phase>> phases_;  ///< By dependency.
};

}  // namespace poolscope::sim
