#pragma once

#include <cstdint>

#include "sim/engine/scheduler.hpp"
#include "sim/scenario/pool_spec.hpp"
#include "sim/support/short_queue.hpp"
#include "sim/support/wide.hpp"

namespace poolscope::sim {

/// Processors that are shared equally among the threads that compute, none getting more than one.
///
/// All such threads advance at one speed, so one clock of work done serves them all, and only the
/// thread that will finish first needs a timer.
class Cpus {
public:
    Cpus(Scheduler& scheduler, int count) : scheduler_(&scheduler), count_(count) {}

    /// Blocks until the calling thread has had `work` of one processor's time. Interrupts do not
    /// end it.
    [[gnu::always_inline]] void compute(Nanos work) {
        const bool counted = count_ != kUnlimited;
        if (counted) enter(work);
        scheduler_->wait(Waiting::Deaf, counted ? kForever : after(scheduler_->now(), work));
        if (counted) leave();
    }

private:
    /// The work clock counts in 2^-32 ns, so that rounding never adds up to a nanosecond.
    static constexpr int kFractionBits = 32;

    struct Computing {
        Wide finish;  ///< The reading of the work clock at which it will.
        std::uint64_t arrival;
        SimThread* thread;

        bool operator>(const Computing& other) const {
            return finish != other.finish ? finish > other.finish : arrival > other.arrival;
        }
    };

    void enter(Nanos work);
    /// Only the first to finish can call it: no other has a timer, and one that enters is later.
    void leave();
    void catchUp();
    [[nodiscard]] bool isShared() const {
        return computing_.size() > static_cast<std::size_t>(count_);
    }
    void timeFirst();

    Scheduler* scheduler_;
    int count_;
    Wide workDone_ = 0;
    Nanos workDoneAt_ = 0;
    std::uint64_t arrivals_ = 0;
    ShortQueue<Computing> computing_;
};

}  // namespace poolscope::sim
