#pragma once

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// Where a recording's CPU time went, in nanoseconds.
struct CpuAccount {
    double tasks = 0;
    /// The collector and Java's other threads, which have more to do when there are more requests.
    double beside = 0;
    /// What is left of the process: mostly the JIT, and also start-up and the agent.
    double other = 0;
    /// Virtual threads have no CPU clock, so their carriers' time is shared out by how long each
    /// ran.
    double virtualScale = 1;

    [[nodiscard]] double total() const { return tasks + beside + other; }
};

CpuAccount accountForCpu(const Recording& recording);

/// Leaves out the work that is not the service's own load: housekeeping, a server's handling of
/// idle connections, and whatever is too little to matter. Gives the names of all that.
std::vector<std::string> dropMinorWork(Recording& recording);

}  // namespace poolscope::sim::input
