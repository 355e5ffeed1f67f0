#pragma once

#include "sim/kinds/fork_join/fork_join_kind.hpp"
#include "sim/kinds/scheduled/scheduled_kind.hpp"
#include "sim/kinds/thread_pool/thread_pool_kind.hpp"
#include "sim/kinds/tomcat/tomcat_kind.hpp"
#include "sim/kinds/virtual/virtual_kind.hpp"

namespace poolscope::sim {

template <class Type>
inline const Type kKind{};

/// Gives `visit` the kind by its own type. Nothing else tells kinds apart.
decltype(auto) visitKind(PoolKind kind, const auto& visit) {
    // clang-format off
    switch (kind) {
        case PoolKind::Custom: break;
        case PoolKind::Fixed: return visit(kKind<FixedKind>);
        case PoolKind::Single: return visit(kKind<SingleKind>);
        case PoolKind::Cached: return visit(kKind<CachedKind>);
        case PoolKind::Scheduled: return visit(kKind<ScheduledKind>);
        case PoolKind::Tomcat: return visit(kKind<TomcatKind>);
        case PoolKind::ForkJoin: return visit(kKind<ForkJoinKind>);
        case PoolKind::Virtual: return visit(kKind<VirtualKind>);
    }
    // clang-format on
    return visit(kKind<CustomKind>);
}

}  // namespace poolscope::sim
