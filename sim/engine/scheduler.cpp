#include "sim/engine/scheduler.hpp"

#include <fmt/format.h>

#include "sim/engine/prefetcher.hpp"
#include "sim/engine/shared_stack.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

#include <cassert>

namespace poolscope::sim {

struct Scheduler::StackSharing {
    explicit StackSharing(const Scheduler& scheduler)
        : stack(scheduler.settings_.stackBytes),
          prefetcher(scheduler.threads_, scheduler.timers_, stack) {}

    SharedStack stack;
    Prefetcher prefetcher;
};

Scheduler::Scheduler(const SchedulerSettings& settings)
    : settings_(settings), stacks_(settings.stackBytes), outer_(std::exchange(active, this)) {}

Scheduler::~Scheduler() { active = outer_; }

void Scheduler::run(Nanos until) {
    until_ = until;
    passCheckpoint(now_);
    do {
        switchTo(next());
    } while (std::exchange(hostChooses_, false));
    if (failure_) std::rethrow_exception(failure_);
    if (until != kForever) now_ = until;
}

void Scheduler::setTicker(std::function<Nanos(Nanos)> tick) { tick_ = std::move(tick); }

bool Scheduler::startWorker(SimThread& thread) {
    if (thread.virtual_) {
        launch(thread, 0);
        return true;
    }
    if (liveWorkers_ >= settings_.mostWorkers) return false;
    ++liveWorkers_;
    thread.worker_ = true;
    launch(thread, settings_.workerStartTime);
    return true;
}

SimThread& Scheduler::spawn(std::string name, std::function<void()> body) {
    const auto thread = std::make_shared<SimThread>(std::move(name), std::move(body));
    launch(*thread, 0);
    return *thread;
}

void Scheduler::launch(SimThread& thread, Nanos delay) {
    if (freeSlots_.empty()) {
        if (threads_.size() == limits::kLiveThreads) {
            throw LimitError(
                fmt::format("at {} more than {} threads are alive, which is the limit. Lower "
                            "maximumPoolSize or a source's callers, or set machine.maxThreads or a "
                            "virtual pool's concurrencyLimit.",
                            timeText(now_), countText(limits::kLiveThreads)));
        }
        freeSlots_.push_back(static_cast<TimerTree::Slot>(threads_.size()));
        threads_.emplace_back();
        timers_.addSlot();
        if (threads_.size() == kOwnStacks + 1 && Fiber::kFramesCanMove &&
            settings_.chooser == nullptr)
            sharing_ = std::make_unique<StackSharing>(*this);
    }
    thread.number_ = ++threadsStarted_;
    thread.slot_ = freeSlots_.back();
    freeSlots_.pop_back();
    thread.sharesStack_ = sharing_ && thread.slot_ >= kOwnStacks;
    if (!thread.sharesStack_) thread.fiber_.prepare<runThread>(stacks_.take());
    threads_[thread.slot_] = thread.shared_from_this();
    resumeAfter(thread, delay);
}

void Scheduler::runThread() {
    Scheduler& scheduler = current();
    SimThread& thread = scheduler.self();
    SimThread* successor = &scheduler.host_;
    try {
        thread.body_();
        scheduler.retire(thread);
        successor = &scheduler.next();
    } catch (...) {
        scheduler.failure_ = std::current_exception();
    }
    scheduler.running_ = successor;
    thread.fiber_.leaveFor(successor->fiber_);
}

/// A thread cannot free the stack that it runs on, so each frees the one that ended before it.
void Scheduler::retire(SimThread& thread) {
    if (thread.worker_) --liveWorkers_;
    if (thread.sharesStack_) sharing_->stack.vacate();
    const SimThread* const previous = std::exchange(ended_, &thread);
    if (previous == nullptr) return;
    if (!previous->sharesStack_) stacks_.giveBack(previous->fiber_.stack());
    freeSlots_.push_back(previous->slot_);
    threads_[previous->slot_].reset();
}

void Scheduler::wake(SimThread& thread) {
    if (thread.timed_) timers_.cancel(thread.slot_);
    resumeAfter(thread, settings_.wakeUpTime);
}

inline void Scheduler::resumeAfter(SimThread& thread, Nanos delay) {
    if (delay == 0) return resume(thread);
    thread.waiting_ = Waiting::No;
    timers_.set(thread.slot_, after(now_, delay));
}

[[gnu::always_inline]] inline SimThread& Scheduler::nextInOrder() {
    while (firstReady_ == nullptr) {
        const Nanos turnTime = turns_.earliest();
        if (!timers_.areAllAfter(turnTime)) {
            if (const TimerTree::Due timer = timers_.first(); timer.time <= turnTime) {
                if (!advanceTo(timer.time)) return host_;
                timers_.removeFirst(timer.slot);
                return fire(timer.slot);
            }
        }
        if (!advanceTo(turnTime)) return host_;
        const Turn& turn = turns_.front();
        turns_.pop();
        if (turn.actor == nullptr) return fire(turn.thread->slot_);
        turn.actor->takeTurn();
    }
    return *std::exchange(firstReady_, firstReady_->nextReady_);
}

SimThread& Scheduler::next() {
    if (settings_.chooser != nullptr) [[unlikely]]
        return chooseNext(false);
    if (sharing_) [[unlikely]]
        return nextWhileSharing();
    SimThread& thread = nextInOrder();
    // An actor's turn may have started the first thread that shares a stack.
    return thread.sharesStack_ ? admit(thread) : thread;
}

SimThread& Scheduler::admit(SimThread& thread) {
    sharing_->stack.admit<runThread>(thread);
    return thread;
}

/// Every switch goes by way of the host, since frames can be moved only from another stack.
SimThread& Scheduler::nextWhileSharing() {
    Prefetcher& prefetcher = sharing_->prefetcher;
    if (running_ != &host_) {
        if (running_->waiting_ == Waiting::Parked) prefetcher.notePark(*running_);
        hostChooses_ = true;
        return host_;
    }
    prefetcher.lookAhead();
    SimThread& thread = nextInOrder();
    if (timers_.wasLastChanged(thread.slot_)) {
        prefetcher.noteTimer(thread);
    } else {
        prefetcher.noteWoken(thread);
    }
    return thread.sharesStack_ ? admit(thread) : thread;
}

/// False if the run ends before that time.
bool Scheduler::advanceTo(Nanos time) {
    assert(time >= now_);
    if (time >= checkpoint_ && !passCheckpoint(time)) return false;
    if (time != now_) eventsLeftAtInstant_ = limits::kEventsAtOneInstant;
    now_ = time;
    return true;
}

bool Scheduler::passCheckpoint(Nanos time) {
    if (time == kForever || time > until_) return false;
    if (time > limits::kTime) {
        throw LimitError(
            "the clock would pass 100 years, which is the limit. Set `until`, or shorten the "
            "scenario's times.");
    }
    checkpoint_ = std::min(tick_ ? tick_(time) : kForever, std::min(until_, limits::kTime) + 1);
    return true;
}

SimThread& Scheduler::fire(TimerTree::Slot slot) {
    SimThread& thread = *threads_[slot];
    thread.waiting_ = Waiting::No;
    return thread;
}

void Scheduler::failStuckClock() const {
    throw LimitError(fmt::format(
        "more than {} events happen at {}, which is the limit for one instant. Something repeats "
        "without taking time: give tasks a duration, repeated calls an `every`, a closed loop a "
        "thinkTime, retries a backoff, or a scheduled pool a keepAliveTime above 0.",
        countText(limits::kEventsAtOneInstant), timeText(now_)));
}

}  // namespace poolscope::sim
