#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

#include "time.hpp"

namespace poolscope {

/// All that the executor asks of the world. It is chosen at compile time, so that a simulated
/// lock costs nothing, and the executor cannot ask which runtime it is on.
template <class R>
concept Runtime = requires(typename R::Thread& thread, typename R::Mutex& mutex,
                           typename R::template Atomic<int>& atomic,
                           typename R::template Counter<int>& counter, int& expected, Nanos time) {
    // Not reentrant.
    mutex.lock();
    mutex.unlock();

    // Sequentially consistent, with std::atomic's meanings.
    { atomic.load() } -> std::same_as<int>;
    atomic.store(0);
    { atomic.compare_exchange_strong(expected, 0) } -> std::same_as<bool>;
    // A load for a report and not for a decision: no thread switch is explored at it.
    { R::peek(atomic) } -> std::same_as<int>;

    // Safe to share like an Atomic, but for bookkeeping: no thread switch is explored at it.
    counter = ++counter;

    // A monotonic clock that is never negative.
    { R::now() } -> std::same_as<Nanos>;

    { R::self() } -> std::same_as<typename R::Thread&>;
    { thread.name() } -> std::convertible_to<std::string_view>;
    {
        R::newThread(std::string(), std::function<void()>())
        } -> std::same_as<std::shared_ptr<typename R::Thread>>;
    // False if the machine has no room for another thread, or this one has been started before.
    { R::start(thread) } -> std::same_as<bool>;

    // Blocks until an unpark, an interrupt or the deadline. One unpark is remembered.
    R::parkUntil(time);
    R::unpark(thread);

    // Java's interrupt flag. takeInterrupt() reads and clears the calling thread's.
    R::interrupt(thread);
    { R::isInterrupted(thread) } -> std::same_as<bool>;
    { R::takeInterrupt() } -> std::same_as<bool>;

    // False, with the flag cleared, if an interrupt came before or during the sleep.
    { R::sleep(time) } -> std::same_as<bool>;
};

/// Whether a thread runs undisturbed until it blocks, which is when a lock needs no state.
template <Runtime R>
inline constexpr bool kRunsUntilBlocked = std::is_empty_v<typename R::Mutex>;

}  // namespace poolscope
