// The scheduler's part in an explored run, where a Chooser picks among all that could go next.

#include <algorithm>

#include "sim/engine/scheduler.hpp"

namespace poolscope::sim {
namespace {

/// Actors are numbered by rank, apart from the threads.
constexpr std::uint64_t kFirstActorNumber = std::uint64_t{1} << 32;

std::uint64_t numberOf(const Turn& turn) {
    return turn.actor != nullptr ? kFirstActorNumber + turn.rank : turn.thread->number();
}

}  // namespace

void Scheduler::offerSwitch() {
    const bool alone = firstReady_ == nullptr && dueTurns_.empty() && nextEventTime() > now_;
    if (alone || running_ == &host_) return;
    running_->nextReady_ = firstReady_;
    if (firstReady_ == nullptr) lastReady_ = running_;
    firstReady_ = running_;
    switchTo(chooseNext(true));
}

SimThread& Scheduler::chooseNext(bool preempts) {
    while (true) {
        if (firstReady_ == nullptr && dueTurns_.empty() && !advanceTo(nextEventTime()))
            return host_;
        if (SimThread* const thread = choose(preempts)) return *thread;
        preempts = false;
    }
}

/// The candidates stand in the ordinary order: ready threads, due timers, due turns. Gives null if
/// an actor took its turn.
SimThread* Scheduler::choose(bool preempts) {
    for (; turns_.earliest() <= now_; turns_.pop()) dueTurns_.push_back(turns_.front());
    std::sort(dueTurns_.begin(), dueTurns_.end(),
              [](const Turn& one, const Turn& other) { return one.precedes(other); });
    const std::vector<TimerTree::Slot> dueTimers = timers_.dueBy(now_);

    candidates_.clear();
    for (const SimThread* thread = firstReady_; thread != nullptr; thread = thread->nextReady_)
        candidates_.push_back(thread->number_);
    const std::size_t ready = candidates_.size();
    for (const TimerTree::Slot slot : dueTimers) candidates_.push_back(threads_[slot]->number_);
    for (const Turn& turn : dueTurns_) candidates_.push_back(numberOf(turn));

    const std::size_t choice =
        candidates_.size() == 1 ? 0 : settings_.chooser->choose({candidates_, preempts});
    if (choice < ready) return &takeReady(choice);
    if (choice < ready + dueTimers.size()) {
        timers_.cancel(dueTimers[choice - ready]);
        return &fire(dueTimers[choice - ready]);
    }
    return takeDueTurn(choice - ready - dueTimers.size());
}

SimThread& Scheduler::takeReady(std::size_t index) {
    SimThread* previous = nullptr;
    SimThread* thread = firstReady_;
    for (; index > 0; --index) previous = std::exchange(thread, thread->nextReady_);
    (previous == nullptr ? firstReady_ : previous->nextReady_) = thread->nextReady_;
    if (thread == lastReady_) lastReady_ = previous;
    return *thread;
}

SimThread* Scheduler::takeDueTurn(std::size_t index) {
    const Turn turn = dueTurns_[index];
    dueTurns_.erase(dueTurns_.begin() + static_cast<std::ptrdiff_t>(index));
    if (turn.actor == nullptr) return &fire(turn.thread->slot_);
    turn.actor->takeTurn();
    return nullptr;
}

}  // namespace poolscope::sim
