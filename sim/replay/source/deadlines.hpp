#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <functional>
#include <string>
#include <utility>

#include "sim/engine/scheduler.hpp"
#include "sim/replay/source/thread_names.hpp"

namespace poolscope::sim {

/// The timeouts of one source's clients. All are equally long, so they expire in order of arrival.
/// A thread watches them, because giving up may mean calling cancel.
template <class Host>
class Deadlines {
public:
    using Handle = typename Host::Handle;

    Deadlines(Scheduler& scheduler, const std::string& source, Nanos timeout, std::size_t rank,
              std::function<void(const Handle&)> expire)
        : scheduler_(&scheduler),
          timeout_(timeout),
          rank_(rank),
          expire_(std::move(expire)),
          thread_(&scheduler.spawn(timekeeperName(source), [this] { expireInTurn(); })) {}

    void watch(const Handle& task) {
        if (pending_.size() >= sweepAt_) sweep();
        pending_.push_back({after(scheduler_->now(), timeout_), task});
        if (std::exchange(idle_, false)) scheduler_->resume(*thread_);
    }

    /// Lets go of the oldest tasks whose clients have had their answer.
    void trim() {
        while (!pending_.empty() && Host::Tasks::of(pending_.front().task).answered)
            pending_.pop_front();
    }

    /// For when no more attempts are planned: a deadline that nobody needs must not prolong the
    /// run.
    void standDown() {
        if (pending_.empty() && !idle_) scheduler_->withdrawTurn(*thread_);
    }

private:
    struct Pending {
        Nanos deadline;
        Handle task;
    };

    static constexpr std::size_t kLeastSweep = 1024;

    /// Lets go of the answered tasks behind a slow one, which would otherwise keep them all.
    [[gnu::noinline]] void sweep() {
        std::erase_if(pending_,
                      [](const Pending& one) { return Host::Tasks::of(one.task).answered; });
        sweepAt_ = std::max(kLeastSweep, 2 * pending_.size());
    }

    [[noreturn]] void expireInTurn() {
        while (true) {
            trim();
            if (pending_.empty()) {
                idle_ = true;
                scheduler_->wait(Waiting::Deaf);
                continue;
            }
            scheduler_->awaitTurn(pending_.front().deadline, rank_);
            trim();
            if (!pending_.empty() && pending_.front().deadline <= scheduler_->now())
                expire_(Handle(pending_.front().task));
        }
    }

    Scheduler* scheduler_;
    Nanos timeout_;
    std::size_t rank_;
    std::function<void(const Handle&)> expire_;
    std::deque<Pending> pending_;
    std::size_t sweepAt_ = kLeastSweep;
    bool idle_ = false;
    SimThread* thread_;
};

}  // namespace poolscope::sim
