#pragma once

#include <cassert>
#include <cstdint>
#include <mutex>

#include "model/runtime/condition.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// A resource's permits. One that is released goes straight to the longest waiter, as in Java's
/// fair Semaphore, and as HikariCP passes a connection through its fair hand-off queue.
template <class R>
class Permits {
public:
    explicit Permits(const Resource& resource) : free_(resource.permits), isLock_(resource.lock) {}

    // A lock is a fair ReentrantLock: it belongs to a thread, which counts its holds.

    [[nodiscard]] bool isHeldByThisThread() const {
        return holds_ > 0 && owner_ == R::self().number();
    }

    /// Follows each acquire(), or stands in for it if isHeldByThisThread().
    void addHold() {
        if (!isLock_) return;
        owner_ = R::self().number();
        ++holds_;
    }

    /// False if the thread still has the lock. Otherwise release() must follow.
    bool dropHold() {
        assert(!isLock_ || isHeldByThisThread());
        return !isLock_ || --holds_ == 0;
    }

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
    bool isLock_;
    std::uint64_t owner_ = 0;  // Only the thread that has the lock changes these two.
    std::int64_t holds_ = 0;
};

}  // namespace poolscope::sim
