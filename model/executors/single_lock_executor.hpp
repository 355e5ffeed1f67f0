#pragma once

#include <mutex>
#include <utility>

#include "../pool/events.hpp"
#include "executor_service.hpp"

namespace poolscope {

/// The run states of an executor that keeps all its books under one lock. ThreadPool says what
/// `Hooks` supplies.
template <Runtime R, class Hooks>
class SingleLockExecutor : public ExecutorService<R> {
public:
    Wake awaitTermination(Nanos deadline) final {
        const Lock lock(mutex_);
        return isTerminated() ? Wake::Ready : terminated_.await(mutex_, deadline);
    }

    [[nodiscard]] bool isTerminated() const final { return state() == RunState::Terminated; }

    Hooks& hooks() { return hooks_; }

protected:
    using Lock = std::unique_lock<typename R::Mutex>;

    explicit SingleLockExecutor(Hooks hooks) : hooks_(std::move(hooks)) {}

    typename R::Mutex& mutex() { return mutex_; }
    [[nodiscard]] RunState state() const { return state_; }

    /// Needs the lock. A pool never moves back.
    void advanceTo(RunState target) {
        const RunState from = state_;
        if (from >= target) return;
        state_ = target;
        hooks_.on(event::StateChange{from, target});
    }

    /// For a pool with no thread and nothing to run: ends it if it is shut down.
    void tryTerminate(Lock& lock) {
        if (state() == RunState::Running || state() >= RunState::Tidying) return;
        advanceTo(RunState::Tidying);
        lock.unlock();  // The hook may ask the pool for its counters.
        hooks_.terminated();
        lock.lock();
        advanceTo(RunState::Terminated);
        terminated_.signalAll();
    }

    void interruptToStop(typename R::Thread& thread) {
        R::interrupt(thread);
        hooks_.on(event::Interrupt{thread.name(), event::InterruptCause::Stop});
    }

private:
    Hooks hooks_;
    [[no_unique_address]] typename R::Mutex mutex_;
    typename R::template Counter<RunState> state_ = RunState::Running;  // Written under mutex_.
    Condition<R> terminated_;                                           // mutex_
};

}  // namespace poolscope
