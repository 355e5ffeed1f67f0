#pragma once

#include <cstddef>
#include <vector>

#include "sim/replay/task/plan.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/workload/random.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {

/// Draws the answers of a scenario's dependencies. A dependency is in phase 0 as a rule, and in
/// phase n during its nth outage.
class Dependencies {
public:
    explicit Dependencies(const Scenario& scenario);

    [[nodiscard]] RemoteAnswer answerAt(const Plan& step, Nanos time, Random stream) const;

    /// In every phase.
    [[nodiscard]] std::vector<RemoteAnswer> answers(const Plan& step, Random stream) const;

private:
    struct Phase {
        Nanos from;
        Nanos to;
        Sampler latency;
        double failureRate;
        bool yieldsToCall;  ///< A call's own latency replaces this one.
    };

    [[nodiscard]] RemoteAnswer answerIn(const Plan& step, std::size_t phase, Random stream) const;

    std::vector<std::vector<Phase>> phases_;  ///< By dependency.
};

}  // namespace poolscope::sim
