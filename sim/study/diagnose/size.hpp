#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/cause.hpp"
#include "sim/scenario/setting.hpp"

namespace poolscope::sim {

/// More threads or permits than this are no advice.
inline constexpr int kMostThreads = 20'000;

using SettingList = std::vector<Setting>;

/// A limit that a number sets, and that the search can raise.
struct Size {
    Cause limit;
    std::string title;  ///< "more threads". Empty for a pool or resource that the remedy makes.
    int from = 0;
    std::function<SettingList(int)> settings;
};

/// Nothing if no number lifts it.
std::optional<Size> sizeOf(const Scenario& scenario, Cause limit);

constexpr bool isHardware(Cause cause) {
    return cause.kind == Cause::Kind::Cpus || cause.kind == Cause::Kind::Capacity;
}

/// "pools.api.corePoolSize", or "pool.corePoolSize" if that is the only one.
std::string poolKey(const Scenario& scenario, std::size_t pool, std::string_view leaf);

}  // namespace poolscope::sim
