#include "sim/study/tune/footprint.hpp"

#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

Footprint footprintOf(const Scenario& scenario) {
    Footprint footprint;
    for (const PoolSpec& pool : scenario.pools) {
        const PoolTraits traits = traitsOf(pool);
        footprint.threads += traits.threadLimit;
        footprint.core += traits.isThreadPool ? pool.corePoolSize : traits.carriers;
        footprint.maximum += traits.mostThreads;
        footprint.queueSlots += traits.queueSlots;
    }
    return footprint;
}

}  // namespace poolscope::sim
