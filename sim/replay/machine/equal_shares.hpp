#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "model/runtime/time.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/short_queue.hpp"
#include "sim/support/wide.hpp"

namespace poolscope::sim {

/// Jobs that share a capacity equally, none getting more than one unit of it. With n jobs past the
/// capacity, each also takes 1 + n x contention times the work.
///
/// All jobs advance at one speed, so one clock of work done serves them all, and they finish in an
/// order that is known when they come.
class EqualShares {
public:
    explicit EqualShares(int capacity, double contention = 0)
        : capacity_(static_cast<std::size_t>(capacity)), contention_(contention) {}

    [[nodiscard]] std::size_t size() const { return jobs_.size(); }

    /// Must come before the others at each new time.
    void advanceTo(Nanos now) {
        assert(now >= now_);
        Wide work = static_cast<Wide>(now - std::exchange(now_, now)) << kFractionBits;
        if (size() > capacity_) {
            work = work * capacity_ / size();
            if (contention_ > 0) work = scaled(work, 1 / stretch());
        }
        workDone_ += work;
    }

    /// `owner` is for the caller to know the job by.
    void add(Nanos work, std::uint32_t owner) {
        jobs_.push({workDone_ + (static_cast<Wide>(work) << kFractionBits), arrivals_++, owner});
    }

    // Of the job that will finish first. There must be one.

    [[nodiscard]] std::uint32_t firstOwner() const { return jobs_.top().owner; }
    void removeFirst() { jobs_.pop(); }

    /// Unless another comes before then.
    [[nodiscard]] Nanos firstFinish() const {
        const Wide finish = jobs_.top().finish;
        Wide left = finish - std::min(finish, workDone_);
        if (size() > capacity_) {
            left = left * size() / capacity_;
            if (contention_ > 0) left = scaled(left, stretch());
        }
        const Wide nearest = (left + (Wide{1} << (kFractionBits - 1))) >> kFractionBits;
        return now_ + static_cast<Nanos>(std::min<Wide>(nearest, limits::kTime + 1));
    }

private:
    /// The work clock counts in 2^-32 ns, so that rounding never adds up to a nanosecond.
    static constexpr int kFractionBits = 32;
    static constexpr double kPastAnyRun = 0x1p100;

    struct Job {
        Wide finish;  ///< The reading of the work clock at which it will.
        std::uint64_t arrival;
        std::uint32_t owner;

        bool operator>(const Job& other) const {
            return finish != other.finish ? finish > other.finish : arrival > other.arrival;
        }
    };

    [[nodiscard]] double stretch() const {
        return 1 + contention_ * static_cast<double>(size() - capacity_);
    }

    static Wide scaled(Wide work, double factor) {
        return static_cast<Wide>(std::min(static_cast<double>(work) * factor, kPastAnyRun));
    }

    std::size_t capacity_;
    double contention_;
    Wide workDone_ = 0;
    Nanos now_ = 0;
    std::uint64_t arrivals_ = 0;
    ShortQueue<Job> jobs_;
};

}  // namespace poolscope::sim
