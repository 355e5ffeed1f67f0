#include "sim/replay/machine/cpus.hpp"

#include <algorithm>
#include <functional>

namespace poolscope::sim {

void Cpus::enter(Nanos work) {
    catchUp();
    timeFirst(kForever);
    const Wide finish = workDone_ + (static_cast<Wide>(work) << kFractionBits);
    computing_.push_back({finish, arrivals_++, &scheduler_->self()});
    std::push_heap(computing_.begin(), computing_.end(), std::greater<>());
    timeFirst(firstFinish());
}

void Cpus::leave() {
    catchUp();
    remove(scheduler_->self());
    if (!computing_.empty()) timeFirst(firstFinish());
}

void Cpus::remove(const SimThread& thread) {
    if (computing_.front().thread == &thread) {
        std::pop_heap(computing_.begin(), computing_.end(), std::greater<>());
        return computing_.pop_back();
    }
    // An explored schedule can let another thread in between this one's timer and its turn.
    std::erase_if(computing_, [&](const Computing& one) { return one.thread == &thread; });
    std::make_heap(computing_.begin(), computing_.end(), std::greater<>());
}

void Cpus::catchUp() {
    const Nanos now = scheduler_->now();
    const Wide work = static_cast<Wide>(now - std::exchange(workDoneAt_, now)) << kFractionBits;
    workDone_ += isShared() ? work * static_cast<Wide>(count_) / computing_.size() : work;
}

Nanos Cpus::firstFinish() const {
    const Wide finish = computing_.front().finish;
    const Wide left = finish - std::min(finish, workDone_);
    const Wide scaled = isShared() ? left * computing_.size() / static_cast<Wide>(count_) : left;
    const Wide nearest = (scaled + (Wide{1} << (kFractionBits - 1))) >> kFractionBits;
    return after(scheduler_->now(), static_cast<Nanos>(std::min<Wide>(nearest, limits::kTime + 1)));
}

void Cpus::timeFirst(Nanos deadline) {
    if (!computing_.empty()) scheduler_->moveDeadline(*computing_.front().thread, deadline);
}

}  // namespace poolscope::sim
