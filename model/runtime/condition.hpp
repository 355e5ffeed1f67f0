#pragma once

#include <cstdint>
#include <utility>

#include "intrusive_list.hpp"
#include "runtime.hpp"

namespace poolscope {

/// How a wait ended. Interrupted also means that the thread's flag was cleared.
enum class Wake : std::uint8_t { Ready, TimedOut, Interrupted };

/// A line of waiting threads, each with an `Item` that its waker can read and fill in. Every
/// method needs the mutex that guards the line.
///
/// A waiter that is interrupted, or whose time is up, stays in line until it runs. If it is woken
/// meanwhile, that wins and its interrupt flag stays set, so no wake-up is ever lost.
template <Runtime R, class Item>
class WaitLine {
public:
    struct Waiter : ListLinks<Waiter> {
        typename R::Thread* thread = &R::self();
        bool woken = false;
        [[no_unique_address]] Item item{};
    };

    [[nodiscard]] bool empty() const { return waiters_.empty(); }
    [[nodiscard]] Waiter& longest() const { return *waiters_.front(); }
    [[nodiscard]] Waiter& latest() const { return *waiters_.back(); }

    void join(Waiter& waiter) { waiters_.pushBack(waiter); }

    void wake(Waiter& waiter) {
        waiters_.erase(waiter);
        waiter.woken = true;
        R::unpark(*waiter.thread);
    }

    /// Wakes those whose item is `wanted`, the longest waiter first.
    void wakeEach(const auto& wanted) {
        for (Waiter* waiter = waiters_.front(); waiter != nullptr;) {
            Waiter& current = *std::exchange(waiter, waiter->next);
            if (wanted(current.item)) wake(current);
        }
    }

    /// Blocks a waiter that has joined, with `mutex` released. It has left the line on return.
    [[gnu::always_inline]] Wake await(Waiter& waiter, typename R::Mutex& mutex, Nanos deadline) {
        while (!waiter.woken) {
            const bool interrupted = R::takeInterrupt();
            if (interrupted || R::now() >= deadline) {
                waiters_.erase(waiter);
                return interrupted ? Wake::Interrupted : Wake::TimedOut;
            }
            mutex.unlock();
            R::parkUntil(deadline);
            mutex.lock();
        }
        return Wake::Ready;
    }

private:
    IntrusiveList<Waiter> waiters_;
};

/// Java's Condition: no spurious wake-ups, and a signal goes to the longest waiter.
template <Runtime R>
class Condition {
public:
    [[gnu::always_inline]] Wake await(typename R::Mutex& mutex, Nanos deadline = kForever) {
        typename Line::Waiter waiter;
        line_.join(waiter);
        return line_.await(waiter, mutex, deadline);
    }

    void signal() {
        if (!line_.empty()) line_.wake(line_.longest());
    }

    void signalAll() {
        while (!line_.empty()) line_.wake(line_.longest());
    }

    void signalAllLatestFirst() {
        while (!line_.empty()) line_.wake(line_.latest());
    }

private:
    struct Nothing {};
    using Line = WaitLine<R, Nothing>;

    Line line_;
};

}  // namespace poolscope
