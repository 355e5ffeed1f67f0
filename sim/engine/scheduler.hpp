#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/engine/chooser.hpp"
#include "sim/engine/sim_thread.hpp"
#include "sim/engine/stack_pool.hpp"
#include "sim/engine/timer_tree.hpp"
#include "sim/engine/turn_queue.hpp"
#include "sim/support/limits.hpp"

namespace poolscope::sim {

struct SchedulerSettings {
    Nanos workerStartTime = 0;
    Nanos wakeUpTime = 0;
    std::size_t mostWorkers = std::numeric_limits<std::size_t>::max();
    std::size_t stackBytes = std::size_t{256} << 10;
    Chooser* chooser = nullptr;
};

/// Runs threads one at a time on a virtual clock, by the rules of
/// docs/contributing/order-of-events.md. A thread that blocks picks its successor and switches
/// straight to it.
///
/// A thread that is still blocked when the scheduler is destroyed is abandoned, not unwound, which
/// would cost more than its whole life. So across a wait a stack must be the sole owner of nothing.
/// Nor may another thread use anything on it, since past kOwnStacks its frames are moved away.
class Scheduler {
public:
    /// Threads beyond so many take turns on one stack.
    static constexpr std::size_t kOwnStacks = 1024;

    /// Becomes current() on this OS thread while it exists.
    explicit Scheduler(const SchedulerSettings& settings);
    Scheduler(const Scheduler&) = delete;
    Scheduler& operator=(const Scheduler&) = delete;
    ~Scheduler();

    static Scheduler& current() { return *active; }

    /// Runs until nothing can happen, or through the events at `until`. Throws what a thread threw.
    void run(Nanos until = kForever);

    /// Whether the run ended because nothing more could happen.
    [[nodiscard]] bool isQuiet() const { return nextEventTime() == kForever; }

    /// Whether a thread or an actor awaits a turn.
    [[nodiscard]] bool hasTurns() const {
        return turns_.earliest() != kForever || !dueTurns_.empty();
    }

    [[nodiscard]] Nanos now() const { return now_; }
    [[nodiscard]] SimThread& self() const { return *running_; }

    /// `tick(time)` is called before the clock first reaches or passes the time that it last
    /// returned, at first 0, with the time that the clock is about to show.
    void setTicker(std::function<Nanos(Nanos)> tick);

    /// Counts toward the limit on events at one instant.
    void countEvent() {
        if (--eventsLeftAtInstant_ < 0) failStuckClock();
    }

    // Threads. The machine's start time and thread limit apply only to workers.

    bool startWorker(SimThread& thread);
    SimThread& spawn(std::string name, std::function<void()> body);

    // The running thread's waits.

    [[gnu::always_inline]] void wait(Waiting how, Nanos deadline = kForever) {
        SimThread& thread = *running_;
        assert(&thread != &host_ && how != Waiting::No && deadline >= now_);
        thread.waiting_ = how;
        thread.timed_ = deadline != kForever;
        if (thread.timed_) timers_.set(thread.slot_, deadline);
        switchTo(next());
    }

    /// The same with a deadline that will soon be moved.
    [[gnu::always_inline]] void waitMovably(Waiting how, Nanos deadline) {
        running_->waiting_ = how;
        running_->timed_ = true;
        timers_.setMovable(running_->slot_, deadline);
        switchTo(next());
    }

    [[gnu::always_inline]] void parkUntil(Nanos deadline) {
        SimThread& thread = *running_;
        if (!thread.permit_ && !thread.interrupted_) wait(Waiting::Parked, deadline);
        thread.permit_ = false;
    }

    /// Waits until `due`, and then until nothing else can happen. Lower ranks go first.
    void awaitTurn(Nanos due, std::size_t rank) {
        turns_.push({.at = std::max(due, now_), .due = due, .rank = rank, .thread = running_});
        wait(Waiting::Uninterruptible);
    }

    /// Lets the chooser run another thread first.
    void offerSwitch();

    // What one thread does to another.

    void unpark(SimThread& thread) {
        if (thread.waiting_ == Waiting::Parked) {
            wake(thread);
        } else {
            thread.permit_ = true;
        }
    }

    void interrupt(SimThread& thread) {
        thread.interrupted_ = true;
        if (thread.waiting_ == Waiting::Parked || thread.waiting_ == Waiting::Asleep) wake(thread);
    }

    /// Ends a wait that has no deadline, with no wake-up time.
    void resume(SimThread& thread) {
        thread.waiting_ = Waiting::No;
        thread.nextReady_ = nullptr;
        (firstReady_ == nullptr ? firstReady_ : lastReady_->nextReady_) = &thread;
        lastReady_ = &thread;
    }

    /// In an actor's turn: whether a thread that is resumed now would run at once, and undisturbed.
    [[nodiscard]] bool isClear() const {
        return firstReady_ == nullptr && settings_.chooser == nullptr;
    }

    /// Does `work` in the name of a waiting thread, but on the current stack, which saves the
    /// switch there and back. It needs isClear(), and the work must not block.
    [[gnu::always_inline]] void runAs(SimThread& thread, const auto& work) {
        assert(isClear() && thread.waiting_ != Waiting::No);
        SimThread* const owner = std::exchange(running_, &thread);
        work();
        running_ = owner;
    }

    /// Gives a deadline that will soon be moved to the thread in that slot, which waits or is about
    /// to, and has none. No interrupt may end that wait.
    void setMovableDeadline(std::uint32_t slot, Nanos deadline) {
        timers_.setMovable(slot, deadline);
    }
    void cancelMovableDeadline(std::uint32_t slot) { timers_.cancel(slot); }

    /// Replaces the deadline of a thread's wait(), if that is not over yet.
    void changeDeadline(SimThread& thread, Nanos deadline) {
        if (thread.waiting_ == Waiting::No) return;
        if (thread.timed_) timers_.cancel(thread.slot_);
        thread.timed_ = deadline != kForever;
        if (thread.timed_) timers_.set(thread.slot_, deadline);
    }

    /// The same with a deadline that will soon be moved.
    void moveDeadline(SimThread& thread, Nanos deadline) {
        if (thread.waiting_ == Waiting::No) return;
        if (std::exchange(thread.timed_, true)) timers_.cancel(thread.slot_);
        timers_.setMovable(thread.slot_, deadline);
    }

    /// Ends a thread's wait(), if that is not over yet, as its deadline would.
    void endWait(SimThread& thread) {
        if (thread.waiting_ == Waiting::No) return;
        if (thread.timed_) timers_.cancel(thread.slot_);
        resume(thread);
    }

    /// Ends the thread's awaitTurn() now, if it is in one that is not yet due.
    void withdrawTurn(SimThread& thread) {
        if (turns_.withdraw(thread)) resume(thread);
    }

    /// As awaitTurn(), for an actor.
    [[gnu::always_inline]] void requestTurn(Actor& actor, Nanos due, std::size_t rank) {
        turns_.push({.at = std::max(due, now_), .due = due, .rank = rank, .actor = &actor});
    }

private:
    struct StackSharing;

    static inline thread_local constinit Scheduler* active = nullptr;

    static void runThread();
    void launch(SimThread& thread, Nanos delay);
    void retire(SimThread& thread);

    void wake(SimThread& thread);
    void resumeAfter(SimThread& thread, Nanos delay);

    [[gnu::always_inline]] void switchTo(SimThread& thread) {
        SimThread& previous = *std::exchange(running_, &thread);
        if (&previous != &thread) previous.fiber_.switchTo(thread.fiber_);
    }

    /// The thread to run next, or the host when the run is over.
    SimThread& next();
    SimThread& nextInOrder();
    SimThread& nextWhileSharing();
    SimThread& admit(SimThread& thread);
    [[nodiscard]] Nanos nextEventTime() const {
        return std::min(timers_.first().time, turns_.earliest());
    }
    bool advanceTo(Nanos time);
    bool passCheckpoint(Nanos time);
    SimThread& fire(TimerTree::Slot slot);
    [[noreturn]] void failStuckClock() const;

    // scheduler_choice.cpp
    SimThread& chooseNext(bool preempts);
    SimThread* choose(bool preempts);
    SimThread& takeReady(std::size_t index);
    SimThread* takeDueTurn(std::size_t index);

    Nanos now_ = 0;
    SimThread* running_ = &host_;
    SimThread* firstReady_ = nullptr;
    SimThread* lastReady_ = nullptr;
    Nanos checkpoint_ = 0;  ///< The next time that needs more than moving the clock.
    std::int64_t eventsLeftAtInstant_ = limits::kEventsAtOneInstant;
    TimerTree timers_;
    TurnQueue turns_;
    SchedulerSettings settings_;
    std::unique_ptr<StackSharing> sharing_;  ///< Once there are more than kOwnStacks threads.
    bool hostChooses_ = false;    ///< The host is resumed to pick a thread, and not to end the run.
    std::vector<Turn> dueTurns_;  ///< Taken out of turns_ for the chooser.
    std::vector<std::uint64_t> candidates_;

    LargeVector<std::shared_ptr<SimThread>> threads_;  ///< By timer slot.
    std::vector<TimerTree::Slot> freeSlots_;
    SimThread* ended_ = nullptr;  ///< Its stack was still in use when it ended.
    std::uint64_t threadsStarted_ = 0;
    std::size_t liveWorkers_ = 0;
    StackPool stacks_;

    SimThread host_{"main", nullptr};  ///< Whoever calls run().
    Nanos until_ = kForever;
    std::function<Nanos(Nanos)> tick_;
    std::exception_ptr failure_;
    Scheduler* outer_;
};

}  // namespace poolscope::sim
