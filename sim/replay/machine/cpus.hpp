#pragma once

#include "sim/engine/scheduler.hpp"
#include "sim/replay/machine/equal_shares.hpp"
#include "sim/scenario/pool_spec.hpp"

namespace poolscope::sim {

/// Processors that are shared equally among the threads that compute. Only the thread that will
/// finish first has a timer.
class Cpus {
public:
    Cpus(Scheduler& scheduler, int count)
        : scheduler_(&scheduler), counted_(count != kUnlimited), computing_(count) {}

    /// Blocks until the calling thread has had `work` of one processor's time. Interrupts do not
    /// end it.
    [[gnu::always_inline]] void compute(Nanos work) {
        if (counted_) enter(work);
        scheduler_->wait(Waiting::Uninterruptible,
                         counted_ ? kForever : after(scheduler_->now(), work));
        if (counted_) leave();
    }

private:
    void enter(Nanos work);
    /// Only the first to finish can call it: no other has a timer, and one that enters is later.
    void leave();

    Scheduler* scheduler_;
    bool counted_;
    EqualShares computing_;  ///< By the threads' slots.
};

}  // namespace poolscope::sim
