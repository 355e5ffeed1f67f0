#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/findings/harm.hpp"
#include "sim/analysis/findings/symptoms.hpp"
#include "sim/analysis/findings/trouble.hpp"
#include "sim/analysis/findings/wiring.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

/// How it went at one thing that tasks wait for: a pool's threads, a resource, the CPUs.
struct Strain {
    double delay = 0;      ///< The largest of any origin, by the Yardstick.
    bool harmful = false;  ///< It cost tasks or real time, there or in whatever waits for it.
    Trouble trouble;
    std::string cause;  ///< What held it up in turn, in words. Empty at the end of a chain.

    [[nodiscard]] bool isRoot() const { return harmful && cause.empty(); }
};

struct PoolStrain : Strain {
    PoolTraits traits;
    TaskTotals tasks;
    bool wasFull = false;
    double delayOfAll = 0;  ///< With the timeline's tasks, which as a batch expect to queue.
    double carrierDelay = 0;
    double outsideDelay = 0;
    std::optional<Shortfall> fellBehind;  ///< By more than chance.
    std::optional<std::size_t> behindPool;

    /// The time that its tasks ran, waits included.
    double running = 0;
};

/// A run that has ended, with each wait weighed and followed to what caused it.
struct Evidence : Meters {
    Evidence(const Meters& meters, const Symptoms& seen, const Result& outcome);

    const Symptoms& symptoms;
    const Result& result;
    Wiring wiring;
    Goal goal;
    Yardstick yardstick;
    double bar = 0;  ///< The least delay that is a problem.

    std::vector<PoolStrain> pools;
    std::vector<Strain> resources;
    std::vector<Strain> dependencies;
    Strain cpus;

    [[nodiscard]] const TimeSpent& spentIn(std::size_t pool) const {
        return result.timeSpent.pools[pool];
    }

private:
    void weighPool(std::size_t index);
    void weighWaits(std::size_t origin);
    void judgeHarm();
    [[nodiscard]] bool backlogHurt(const PoolStrain& pool, std::size_t index) const;
    void follow(Strain& strain, const Needs& needs, const Gauge& holders,
                std::optional<std::size_t> pool);
    void followToPools(std::size_t index);
    [[nodiscard]] bool inOutage(const Strain& strain, const Gauge& holders,
                                std::size_t dependency) const;
};

/// The pool's worst stretch, if open-loop load then needed more threads than it had, and its
/// workers fell behind by more than a stable queue's swings.
std::optional<Shortfall> findShortfall(const Shortfall& stretch, const Feed& feed,
                                       const Histogram& service);

}  // namespace poolscope::sim
