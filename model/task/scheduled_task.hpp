#pragma once

#include <cstdint>

#include "future_task.hpp"

namespace poolscope {

enum class Repeat : std::uint8_t {
    Never,
    FixedRate,   ///< Each run is due one period after the last was due.
    FixedDelay,  ///< Each run is due one period after the last ended.
};

struct Timing {
    Nanos delay = 0;
    Repeat repeat = Repeat::Never;
    Nanos period = 0;
};

/// A future with a due time, which may repeat: Java's ScheduledFutureTask.
template <Runtime R>
class ScheduledTask : public FutureTask<R> {
public:
    /// What the task asks of the pool that it was scheduled on.
    class Owner {
    public:
        virtual bool canRunInCurrentRunState(const ScheduledTask& task) = 0;
        virtual Ending reExecutePeriodic(ScheduledTask& task) = 0;
        virtual void cancelledInQueue(ScheduledTask& task) = 0;

    protected:
        ~Owner() = default;
    };

    /// Called once by the pool, before any other thread can see the task.
    void enter(Owner& owner, const Timing& timing, std::uint64_t sequence) {
        owner_ = &owner;
        due_ = after(R::now(), timing.delay > 0 ? timing.delay : 0);
        period_ = timing.period;
        sequence_ = sequence;
        repeat_ = timing.repeat;
    }

    [[nodiscard]] Nanos dueTime() const { return due_; }
    [[nodiscard]] bool isPeriodic() const { return repeat_ != Repeat::Never; }
    [[nodiscard]] Rank rank() const final { return {due_, sequence_}; }

    Ending run() final {
        if (!owner_->canRunInCurrentRunState(*this)) {
            cancel(false);
        } else if (!isPeriodic()) {
            FutureTask<R>::run();
        } else if (this->runAndReset()) {
            due_ = after(repeat_ == Repeat::FixedRate ? dueTime() : R::now(), period_);
            return owner_->reExecutePeriodic(*this);
        }
        return Ending::Returned;
    }

    bool cancel(bool interrupt) final {
        if (!FutureTask<R>::cancel(interrupt)) return false;
        if (this->position() != Runnable<R>::kNotQueued) owner_->cancelledInQueue(*this);
        return true;
    }

private:
    Repeat repeat_ = Repeat::Never;
    Owner* owner_ = nullptr;
    typename R::template Counter<Nanos> due_ = 0;
    Nanos period_ = 0;
    std::uint64_t sequence_ = 0;
};

}  // namespace poolscope
