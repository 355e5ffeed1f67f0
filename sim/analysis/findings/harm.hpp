#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/analysis/metrics/measures.hpp"

namespace poolscope::sim {

/// What the scenario's expectations say about a run, which tells how much waiting or loss matters.
struct GoalOutcome {
    GoalOutcome(const Meters& meters, const Result& result);

    bool timeMissed = false;
    bool waitMissed = false;  ///< The bound that failed is on a wait alone.
    bool timeKept = false;    ///< It bounds the whole run's times, and every such bound holds.
    bool lossMissed = false;
    bool lossKept = false;
    bool clientsGaveUp = false;  ///< Or were left waiting, and no bound allows for it.
    std::int64_t tasks = 0;

    [[nodiscard]] bool missed() const { return timeMissed || clientsGaveUp; }

    /// The least delay that is a problem, in a run whose largest is `worst`.
    [[nodiscard]] double bar(double worst) const;

    /// Whether losing that many tasks is a problem.
    [[nodiscard]] bool minds(std::int64_t lost) const;
};

/// Measures a wait as a delay: a multiple of the time that the tasks take by themselves.
class DelayScale {
public:
    DelayScale(const Meters& meters, const GoalOutcome& goal);

    /// `waited` is summed over the origin's tasks. `tail` is what the unluckiest 1% waited, and
    /// `tailInService` tells whether that is part of their service time.
    [[nodiscard]] double delay(std::size_t origin, double waited, double tail = 0,
                               bool tailInService = true) const;

    /// The same for time that is counted as the tasks' own, such as what an outage added to calls.
    [[nodiscard]] double delayWithin(std::size_t origin, double added, double tail) const;

    /// The mean time that one of the origin's tasks takes by itself.
    [[nodiscard]] double ownTime(std::size_t origin) const { return origins_[origin].own; }

private:
    struct Origin {
        double tasks;
        double own;
        double serviceTail;
    };

    std::vector<Origin> origins_;
    double least_ = 1;  ///< A wait is not measured against less than this.
};

/// The 99th percentile, with those that had not ended.
double tailOf(const Times& times);

}  // namespace poolscope::sim
