#pragma once

#include <cstdint>
#include <memory>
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

    /// Gives the waiter as it stands in line, which until await() returns may be a moved copy.
    Waiter& join(Waiter& waiter) {
        if constexpr (kMovesWaiters) std::construct_at(inLine(waiter), std::move(waiter));
        waiters_.pushBack(*inLine(waiter));
        return *inLine(waiter);
    }

    void wake(Waiter& waiter) {
        waiters_.erase(waiter);
        waiter.woken = true;
        R::unpark(*waiter.thread);
    }

    /// Wakes those whose item is `wanted`, the longest waiter first.
    void wakeEach(const auto& wanted) {
        for (Waiter* waiter = waiters_.front(); waiter != nullptr;) {
            Waiter& current = *std::exchange(waiter, waiters_.after(*waiter));
            if (wanted(current.item)) wake(current);
        }
    }

    /// Blocks a waiter that has joined, with `mutex` released. It has left the line on return.
    [[gnu::always_inline]] Wake await(Waiter& waiter, typename R::Mutex& mutex, Nanos deadline) {
        Waiter* const standing = inLine(waiter);
        const Wake wake = block(*standing, mutex, deadline);
        if constexpr (kMovesWaiters) {
            waiter.item = std::move(standing->item);
            std::destroy_at(standing);
        }
        return wake;
    }

private:
    /// A runtime that moves the stacks of blocked threads keeps each one's waiter elsewhere.
    static constexpr bool kMovesWaiters = requires { R::template waitSpace<int>(); };

    static Waiter* inLine(Waiter& waiter) {
        if constexpr (kMovesWaiters) return R::template waitSpace<Waiter>();
        return &waiter;
    }

    [[gnu::always_inline]] Wake block(Waiter& waiter, typename R::Mutex& mutex, Nanos deadline) {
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

    /// One test for both, since each alone is hard to predict.
    void signalIf(bool wanted) {
        if (static_cast<int>(wanted) > static_cast<int>(line_.empty())) line_.wake(line_.longest());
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
