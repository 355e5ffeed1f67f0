#pragma once

#include <cstddef>
#include <mutex>
#include <vector>

#include "model/runtime/condition.hpp"
#include "model/task/runnable.hpp"
#include "sim/replay/task/played_task.hpp"

namespace poolscope::sim {

/// The tasks of one invokeAll or invokeAny, and for the latter the order in which they end: Java's
/// ExecutorCompletionService.
template <class R>
class Invocation {
public:
    std::vector<TaskRef<R>> tasks;  ///< Those that have been submitted.

    void noteEnded(PlayedTask& task) {
        const std::lock_guard lock(mutex_);
        ended_.push_back(&task);
        notEmpty_.signal();
    }

    /// The next that has ended, or null.
    PlayedTask* poll() {
        const std::lock_guard lock(mutex_);
        return taken_ < ended_.size() ? ended_[taken_++] : nullptr;
    }

    /// Ready once poll() will give a task.
    Wake await(Nanos deadline) {
        const std::lock_guard lock(mutex_);
        return taken_ < ended_.size() ? Wake::Ready : notEmpty_.await(mutex_, deadline);
    }

    [[nodiscard]] bool allTaken() const { return taken_ == tasks.size(); }

private:
    typename R::Mutex mutex_;
    std::vector<PlayedTask*> ended_;  // mutex_
    std::size_t taken_ = 0;           // mutex_
    Condition<R> notEmpty_;           // mutex_
};

}  // namespace poolscope::sim
