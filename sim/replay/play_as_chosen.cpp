#include "sim/engine/sim_runtime.hpp"
#include "sim/replay/play.hpp"
#include "sim/replay/player/player.hpp"

namespace poolscope::sim {

Result playAsChosen(const Scenario& scenario, const RunOptions& options) {
    return Player<ExploringRuntime>(scenario, options).play();
}

}  // namespace poolscope::sim
