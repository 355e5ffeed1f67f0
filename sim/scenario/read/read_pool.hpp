#pragma once

#include <optional>
#include <string_view>

#include "sim/scenario/pool_spec.hpp"
#include "sim/scenario/read/field.hpp"

namespace poolscope::sim::input {

/// All but its name. `cpus` are the machine's.
PoolSpec readPool(const Field& field, int cpus = kUnlimited);

// For the kinds. A value that Java's constructor refuses is impossible, and not wrong.

std::optional<int> readSize(const Field& field, int least, std::string_view advice = "");
std::optional<Nanos> readKeepAlive(const Field& field);
QueueSpec readQueue(const Field& field, QueueType defaultType);

}  // namespace poolscope::sim::input
