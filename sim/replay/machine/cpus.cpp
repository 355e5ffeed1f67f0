#include "sim/replay/machine/cpus.hpp"

#include <algorithm>
#include <utility>

namespace poolscope::sim {

[[gnu::always_inline]] inline void Cpus::catchUp() {
    const Nanos now = scheduler_->now();
    const Wide work = static_cast<Wide>(now - std::exchange(workDoneAt_, now)) << kFractionBits;
    workDone_ += isShared() ? work * static_cast<Wide>(count_) / computing_.size() : work;
}

[[gnu::always_inline]] inline void Cpus::timeFirst() {
    const Wide finish = computing_.top().finish;
    const Wide left = finish - std::min(finish, workDone_);
    const Wide scaled = isShared() ? left * computing_.size() / static_cast<Wide>(count_) : left;
    const Wide nearest = (scaled + (Wide{1} << (kFractionBits - 1))) >> kFractionBits;
    const auto length = static_cast<Nanos>(std::min<Wide>(nearest, limits::kTime + 1));
    scheduler_->moveDeadlineTo(*computing_.top().thread, scheduler_->now() + length);
}

void Cpus::enter(Nanos work) {
    catchUp();
    const Wide finish = workDone_ + (static_cast<Wide>(work) << kFractionBits);
    computing_.push({finish, arrivals_++, &scheduler_->self()});
    timeFirst();
}

void Cpus::leave() {
    catchUp();
    computing_.pop();
    if (computing_.size() > 0) timeFirst();
}

}  // namespace poolscope::sim
