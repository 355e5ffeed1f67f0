#include "sim/replay/machine/cpus.hpp"

#include <cassert>

namespace poolscope::sim {

void Cpus::enter(Nanos work) {
    computing_.advanceTo(scheduler_->now());
    if (computing_.size() > 0) scheduler_->cancelMovableDeadline(computing_.firstOwner());
    computing_.add(work, scheduler_->self().slot());
    scheduler_->setMovableDeadline(computing_.firstOwner(), computing_.firstFinish());
}

void Cpus::leave() {
    computing_.advanceTo(scheduler_->now());
    assert(computing_.firstOwner() == scheduler_->self().slot());
    computing_.removeFirst();
    if (computing_.size() > 0)
        scheduler_->setMovableDeadline(computing_.firstOwner(), computing_.firstFinish());
}

}  // namespace poolscope::sim
