#pragma once

#include <vector>

#include "sim/scenario/scenario_writer.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim::input {

void writePools(Members& out, const std::vector<PoolSpec>& pools, PoolKeys keys);

}  // namespace poolscope::sim::input
