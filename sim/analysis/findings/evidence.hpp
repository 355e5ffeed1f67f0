#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/findings/backlog_period.hpp"
#include "sim/analysis/findings/harm.hpp"
#include "sim/analysis/findings/needs.hpp"
#include "sim/analysis/findings/symptoms.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

/// `total` over `count`, with a count of 0 taken for 1.
constexpr double perUnit(double total, std::int64_t count) {
    return total / static_cast<double>(count > 1 ? count : 1);
}

/// How it went at one thing that tasks wait for: a pool's threads, a resource, the CPUs.
struct Congestion {
    double delay = 0;      ///< The largest of any origin, by the DelayScale.
    bool harmful = false;  ///< It cost tasks or real time, there or in whatever waits for it.
    BacklogPeriod period;
    std::optional<Cause> follows;  ///< What held it up in turn. Nothing at the end of a chain.
    bool isDeadlocked = false;     ///< Then `follows` is the cause of that.

    [[nodiscard]] bool isRoot() const { return harmful && !follows; }
};

struct PoolCongestion : Congestion {
    PoolTraits traits;
    TaskTotals tasks;
    bool wasFull = false;
    double delayOfAll = 0;  ///< With the timeline's tasks, which as a batch expect to queue.
    double carrierDelay = 0;
    double outsideDelay = 0;
    std::optional<Shortfall> fellBehind;  ///< By more than chance.
    std::optional<std::size_t> behindPool;
    bool isTooSmallAlone = false;  ///< Its tasks would fill it with nothing to queue for inside.
    bool backlogGrows = false;

    /// The time that its tasks ran, waits included.
    double running = 0;
};

/// A run that has ended, with each wait weighed and followed to what caused it.
struct Evidence : Meters {
    Evidence(const Meters& meters, const Symptoms& seen, const Result& outcome);

    const Symptoms& symptoms;
    const Result& result;
    ScenarioNeeds needs;
    GoalOutcome goal;
    DelayScale delays;
    double bar = 0;  ///< The least delay that is a problem.

    std::vector<PoolCongestion> pools;
    std::vector<Congestion> resources;
    std::vector<Congestion> dependencies;
    std::vector<Congestion> capacities;  ///< Of the dependencies.
    Congestion cpus;

    [[nodiscard]] const TimeSpent& spentIn(std::size_t pool) const {
        return result.timeSpent.pools[pool];
    }

    /// Whose backlog in the pool grows for as long as the load lasts, if anyone's: "pool mail", or
    /// a source's name.
    [[nodiscard]] std::optional<std::string> growingBacklogIn(std::size_t pool) const;

private:
    [[nodiscard]] bool fallsBehind(const std::vector<std::size_t>& origins) const;
    void weighPool(std::size_t index);
    void weighWaits(std::size_t origin);
    void judgeHarm();
    [[nodiscard]] bool backlogHurt(const PoolCongestion& pool, std::size_t index) const;
    void follow(Congestion& congestion, const Needs& needed, const Gauge& holders,
                std::optional<std::size_t> pool);
    void followToPools(std::size_t index);
    [[nodiscard]] bool inOutage(const Congestion& congestion, const Gauge& holders,
                                std::size_t dependency) const;
};

/// The pool's worst stretch, if open-loop load then needed more threads than it had, and its
/// workers fell behind by more than a stable queue's swings.
std::optional<Shortfall> findShortfall(const Shortfall& stretch, const Feed& feed,
                                       const Histogram& service);

}  // namespace poolscope::sim
