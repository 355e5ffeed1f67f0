#pragma once

#include <optional>

#include "sim/scenario/pool_format.hpp"

namespace poolscope::sim {

/// The core size that a kind of pool has when it is given none.
inline std::optional<int> defaultCoreSize(PoolKind kind) {
    return formatOf(kind).defaultCoreSize();
}

/// The pool that has a kind and a core size, and nothing else given.
inline PoolSpec defaultPool(PoolKind kind, int corePoolSize) {
    PoolSpec pool{.kind = kind, .corePoolSize = corePoolSize};
    formatOf(kind).setDefaults(pool);
    return pool;
}

}  // namespace poolscope::sim
