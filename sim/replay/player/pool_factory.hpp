#pragma once

#include <memory>

#include "sim/kinds/kinds.hpp"

namespace poolscope::sim {

template <class R, class Hooks>
std::unique_ptr<ExecutorService<R>> makeExecutor(const PoolSpec& spec, Hooks hooks) {
    return visitKind(spec.kind,
                     [&](const auto& kind) { return kind.template make<R>(spec, hooks); });
}

template <class R, class Hooks>
std::unique_ptr<ThreadPool<R, Hooks>> makePool(const PoolSpec& spec, Hooks hooks) {
    return std::unique_ptr<ThreadPool<R, Hooks>>(
        &dynamic_cast<ThreadPool<R, Hooks>&>(*makeExecutor<R>(spec, hooks).release()));
}

}  // namespace poolscope::sim
