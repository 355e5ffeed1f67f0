#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "model/runtime/condition.hpp"
#include "model/task/runnable.hpp"
#include "sim/engine/scheduler.hpp"
#include "sim/replay/task/played_task.hpp"

namespace poolscope::sim {

/// The tasks of one invokeAll or invokeAny, and for the latter the order in which they end: Java's
/// ExecutorCompletionService.
template <class R>
class Invocation {
public:
    std::vector<TaskRef<R>> tasks;  ///< Those that have been submitted.

    /// It has no switch point: another thread could end the call at one, and free this object.
    void noteEnded(PlayedTask& task) {
        ended_.push_back(&task);
        if (waiter_ != nullptr) Scheduler::current().unpark(*std::exchange(waiter_, nullptr));
    }

    /// The next that has ended, or null.
    PlayedTask* poll() { return taken_ < ended_.size() ? ended_[taken_++] : nullptr; }

    /// Ready once poll() will give a task.
    Wake await(Nanos deadline) {
        Wake wake = Wake::Ready;
        waiter_ = &R::self();
        while (wake == Wake::Ready && taken_ == ended_.size()) {
            if (R::takeInterrupt()) {
                wake = Wake::Interrupted;
            } else if (R::now() >= deadline) {
                wake = Wake::TimedOut;
            } else {
                R::parkUntil(deadline);
            }
        }
        waiter_ = nullptr;
        return wake;
    }

    [[nodiscard]] bool allTaken() const { return taken_ == tasks.size(); }

private:
    std::vector<PlayedTask*> ended_;
    std::size_t taken_ = 0;
    SimThread* waiter_ = nullptr;
};

}  // namespace poolscope::sim
