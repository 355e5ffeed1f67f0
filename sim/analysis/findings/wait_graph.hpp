#pragma once

#include <cstdint>
#include <vector>

#include "sim/view/run_view.hpp"

namespace poolscope::sim {

enum class Prospect : std::uint8_t {
    GoesOn,      ///< The wait could end if the run went on.
    Lost,        ///< It is for a task that will never run.
    BehindLost,  ///< It depends on such a wait, or on permits that have leaked.
    Deadlocked,  ///< It depends only on waits that depend on each other.
};

struct PoolAtEnd {
    std::int64_t threads = 0;
    bool mayGrow = false;
    /// If every carrier is pinned by one of the waits: their indexes.
    std::vector<std::size_t> pinning{};
};

/// Who waits for what when a run ends.
struct Standstill {
    std::vector<OpenWait> waits;  ///< For another thread, with nothing to time them out.
    std::vector<std::vector<const TaskRecord*>> holders;  ///< For each resource.
    std::vector<bool> allLeaked;                          ///< For each resource.
    std::vector<PoolAtEnd> pools;
};

/// The prospect of each of `end.waits`.
std::vector<Prospect> prospects(const Standstill& end);

}  // namespace poolscope::sim
