#pragma once

#include <cstdint>
#include <vector>

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// Who waited for a task of a request.
struct Awaited {
    std::uint32_t waiter = kNothingRecorded;  ///< One of its ancestors, if any did.
    std::size_t step = 0;                     ///< The last of that one's waits in a row.
    /// Tasks that ran side by side have the same, and a stage that followed them has the next.
    int wave = 0;
    bool hasSubmitStep = false;  ///< Its parent has one for it.
};

struct AwaitedTasks {
    std::vector<Awaited> tasks;
    /// For each task and step, how much of a wait was for something other than those tasks.
    std::vector<std::vector<Nanos>> unfollowed;
};

/// A wait for a plain Future names its task. Any other, as for a CompletableFuture or a latch, is
/// taken to be for the descendants that had finished by its end.
AwaitedTasks findAwaited(const RecordedRequest& request);

}  // namespace poolscope::sim::input
