#include "sim/engine/sim_runtime.hpp"
#include "sim/replay/play.hpp"
#include "sim/replay/player/player.hpp"

namespace poolscope::sim {

Result playInOrder(const Scenario& scenario, const RunOptions& options) {
    return Player<SimRuntime>(scenario, options).play();
}

}  // namespace poolscope::sim
