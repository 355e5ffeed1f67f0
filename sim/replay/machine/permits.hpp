#pragma once

#include <mutex>

#include "model/runtime/condition.hpp"
#include "sim/replay/player/java_errors.hpp"

namespace poolscope::sim {

/// A resource's permits. One that is released goes straight to the longest waiter, as in Java's
/// fair Semaphore, and as HikariCP passes a connection through its fair hand-off queue.
template <class R>
class Permits {
public:
    explicit Permits(int count) : free_(count) {}

    /// If none is free it calls `wait(await)`, which may refuse, or else gives `await(deadline)`.
    [[gnu::always_inline]] Error acquire(const auto& wait) {
        const std::lock_guard lock(mutex_);
        if (R::takeInterrupt()) return Error::Interrupted;
        if (free_ > 0) {
            --free_;
            return Error::None;
        }
        return wait([this](Nanos deadline) {
            typename Line::Waiter waiter;
            line_.join(waiter);
            return errorOf(line_.await(waiter, mutex_, deadline));
        });
    }

    void release() {
        const std::lock_guard lock(mutex_);
        if (line_.empty()) {
            ++free_;
        } else {
            line_.wake(line_.longest());
        }
    }

private:
    struct Nothing {};
    using Line = WaitLine<R, Nothing>;

    typename R::Mutex mutex_;
    int free_;   // mutex_
    Line line_;  // mutex_
};

}  // namespace poolscope::sim
