#pragma once

#include <mutex>

#include "../../runtime/condition.hpp"
#include "events.hpp"

namespace poolscope {

/// The carriers of virtual threads. A thread keeps one until it gives it up, for nothing is
/// time-sliced, and those that are ready get one in order of arrival.
template <Runtime R>
class Carriers {
public:
    explicit Carriers(int count) : count_(count) {}

    /// Waits for a carrier if none is free. An interrupt does not end the wait, and stays set.
    void mount(const TaskLabel* task, auto& hooks) {
        const std::lock_guard lock(mutex_);
        if (mounted_ + promised_ == count_) hooks.awaitCarrier(task, [this] { awaitTurn(); });
        hooks.on(event::Mount{task, ++mounted_});
    }

    void unmount(const TaskLabel* task, auto& hooks) {
        const std::lock_guard lock(mutex_);
        hooks.on(event::Unmount{task, --mounted_});
        if (ready_.empty()) return;
        ++promised_;
        ready_.wake(ready_.longest());
    }

private:
    struct Nothing {};
    using Line = WaitLine<R, Nothing>;

    void awaitTurn() {
        typename Line::Waiter self;
        const auto& waiter = ready_.join(self);
        bool interrupted = false;
        while (!waiter.woken) {
            mutex_.unlock();
            interrupted = R::takeInterrupt() || interrupted;
            R::parkUntil(kForever);
            mutex_.lock();
        }
        --promised_;
        if (interrupted) R::interrupt(R::self());
    }

    int count_;
    [[no_unique_address]] typename R::Mutex mutex_;
    int mounted_ = 0;   // mutex_
    int promised_ = 0;  // mutex_; to threads that were woken and have yet to run
    Line ready_;        // mutex_
};

}  // namespace poolscope
