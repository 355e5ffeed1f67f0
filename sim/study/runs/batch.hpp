#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "sim/study/runs/in_order.hpp"
#include "sim/study/runs/sample.hpp"
#include "sim/study/runs/summary.hpp"

namespace poolscope::sim {

/// Many scenarios, each to be played on its own seeds.
struct Batch {
    std::vector<Seeds> seeds;  ///< For each scenario. One with no runs is never asked for.
    std::function<Scenario(std::size_t index)> scenario;  ///< Called from several threads.
    ExtraCheck check = ExtraCheck::None;
};

/// Shares the runs among the workers, and passes on each scenario's summary in order.
void playBatch(const Batch& batch, const Workers& workers,
               const std::function<void(std::size_t index, Summary summary)>& done);

/// A batch of one.
Summary playSeeds(const Scenario& scenario, Seeds seeds, const Workers& workers,
                  ExtraCheck check = ExtraCheck::None);

}  // namespace poolscope::sim
