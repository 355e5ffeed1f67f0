#pragma once

#include <cstdint>
#include <mutex>

#include "../runtime/condition.hpp"
#include "runnable.hpp"

namespace poolscope {

/// A task that can be awaited and cancelled: Java's FutureTask. A subclass supplies the work, and
/// keeps its value or exception. What the work throws stays here and does not end the worker.
template <Runtime R>
class FutureTask : public Runnable<R> {
public:
    Ending run() override {
        runWork(State::Completed);
        return Ending::Returned;
    }

    /// Waits for the end, until `deadline` at most.
    Error get(Nanos deadline = kForever) {
        const std::lock_guard lock(mutex_);
        const Wake wake = state_ == State::Pending ? ended_.await(mutex_, deadline) : Wake::Ready;
        if (wake == Wake::Interrupted) return Error::Interrupted;
        if (wake == Wake::TimedOut) return Error::Timeout;
        if (state_ == State::Cancelled) return Error::Cancelled;
        return state_ == State::Failed ? Error::Execution : Error::None;
    }

    /// False if it has ended already. Work that is running goes on unless it heeds the interrupt.
    virtual bool cancel(bool interrupt) {
        const Cancelled cancelled = cancelKeepingWork(interrupt);
        if (cancelled == Cancelled::WhileIdle) releaseWork();
        return cancelled != Cancelled::No;
    }

    enum class Cancelled : std::uint8_t { No, WhileRunning, WhileIdle };

    /// For a caller that holds a lock. After WhileIdle it calls releaseWork(), once it holds none.
    Cancelled cancelKeepingWork(bool interrupt) {
        std::unique_lock lock(mutex_);
        if (state_ != State::Pending) return Cancelled::No;
        const bool running = runner_ != nullptr;
        // The runner needs the lock to finish, so this interrupt cannot hit its next task.
        if (interrupt && running) {
            R::interrupt(*runner_);
            onInterrupt(*runner_);
        }
        end(State::Cancelled);
        lock.unlock();
        onCancel();
        return running ? Cancelled::WhileRunning : Cancelled::WhileIdle;
    }

    /// The work will not run again, so what it owns can go. Called once, with no lock held.
    virtual void releaseWork() {}

    [[nodiscard]] bool isCancelled() const override { return state() == State::Cancelled; }
    [[nodiscard]] bool isDone() const { return state() != State::Pending; }

protected:
    virtual Ending work() = 0;

    virtual void onCancel() {}
    /// Called with the future's lock held.
    virtual void onInterrupt(const typename R::Thread& /*runner*/) {}

    /// Runs the work but leaves the future pending. True if it may run again.
    bool runAndReset() { return runWork(State::Pending); }

private:
    enum class State : std::uint8_t { Pending, Completed, Failed, Cancelled };

    bool runWork(State onSuccess) {
        {
            const std::lock_guard lock(mutex_);
            if (state_ != State::Pending || runner_ != nullptr) return false;
            runner_ = &R::self();
        }
        const State outcome = work() == Ending::Returned ? onSuccess : State::Failed;
        std::unique_lock lock(mutex_);
        runner_ = nullptr;
        if (state_ == State::Pending && outcome != State::Pending) end(outcome);
        if (state_ == State::Pending) return true;
        lock.unlock();
        releaseWork();
        return false;
    }

    void end(State state) {
        state_ = state;
        ended_.signalAllLatestFirst();
    }

    [[nodiscard]] State state() const {
        const std::lock_guard lock(mutex_);
        return state_;
    }

    Condition<R> ended_;                    // mutex_
    typename R::Thread* runner_ = nullptr;  // mutex_
    State state_ = State::Pending;          // mutex_
    [[no_unique_address]] mutable typename R::Mutex mutex_;
};

}  // namespace poolscope
