#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/engine/scheduler.hpp"

namespace poolscope::sim {

/// An ordinary run: a thread goes on until it blocks, and never blocks with a lock held.
struct RunToBlock {
    static void switchPoint() {}

    struct Mutex {
        void lock() {}
        void unlock() {}
    };
};

/// An explored run: another thread may run before each lock, atomic step and wake-up. None is
/// needed after an unlock, since the next step that others can see has its own.
struct SwitchAnywhere {
    static void switchPoint() { Scheduler::current().offerSwitch(); }

    class Mutex {
    public:
        void lock() {
            switchPoint();
            while (locked_) {
                waiters_.push_back(&Scheduler::current().self());
                Scheduler::current().wait(Waiting::Uninterruptible);
            }
            locked_ = true;
        }

        void unlock() {
            locked_ = false;
            for (SimThread* waiter : waiters_) Scheduler::current().resume(*waiter);
            waiters_.clear();
        }

    private:
        bool locked_ = false;
        std::vector<SimThread*> waiters_;
    };
};

/// The Runtime of the current Scheduler.
template <class Switching>
struct FiberRuntime {
    using Thread = SimThread;
    using Mutex = typename Switching::Mutex;
    template <class T>
    using Counter = T;

    template <class T>
    class Atomic {
    public:
        Atomic(T value) : value_(value) {}

        [[nodiscard]] T load() const {
            Switching::switchPoint();
            return value_;
        }

        void store(T value) {
            Switching::switchPoint();
            value_ = value;
        }

        // NOLINTNEXTLINE(readability-identifier-naming): std::atomic's name
        bool compare_exchange_strong(T& expected, T desired) {
            Switching::switchPoint();
            if (value_ != expected) {
                expected = value_;
                return false;
            }
            value_ = desired;
            return true;
        }

    private:
        friend FiberRuntime;
        T value_;
    };

    template <class T>
    static T peek(const Atomic<T>& atomic) {
        return atomic.value_;
    }

    static Nanos now() { return Scheduler::current().now(); }
    static Thread& self() { return Scheduler::current().self(); }

    template <class T>
    static T* waitSpace() {
        return self().template waitSpace<T>();
    }

    static std::shared_ptr<Thread> newThread(std::string name, std::function<void()> body) {
        return std::make_shared<Thread>(std::move(name), std::move(body));
    }

    static bool start(Thread& thread) { return step().startWorker(thread); }
    [[gnu::always_inline]] static void parkUntil(Nanos deadline) { step().parkUntil(deadline); }
    static void unpark(Thread& thread) { step().unpark(thread); }
    static void interrupt(Thread& thread) { step().interrupt(thread); }
    static bool takeInterrupt() { return step().self().takeInterrupt(); }

    static bool isInterrupted(const Thread& thread) {
        Switching::switchPoint();
        return thread.isInterrupted();
    }

    [[gnu::always_inline]] static bool sleep(Nanos length) {
        Scheduler& scheduler = step();
        Thread& thread = scheduler.self();
        if (length > 0 && !thread.isInterrupted())
            scheduler.wait(Waiting::Asleep, after(scheduler.now(), length));
        return !thread.takeInterrupt();
    }

private:
    /// The scheduler, for a step that other threads can see.
    static Scheduler& step() {
        Switching::switchPoint();
        return Scheduler::current();
    }
};

using SimRuntime = FiberRuntime<RunToBlock>;
using ExploringRuntime = FiberRuntime<SwitchAnywhere>;

}  // namespace poolscope::sim
