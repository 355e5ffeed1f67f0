#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "sim/engine/scheduler.hpp"
#include "sim/replay/source/thread_names.hpp"
#include "sim/replay/task/played_task.hpp"

namespace poolscope::sim {

/// The timeouts of one source's clients. All are equally long, so they expire in order of arrival.
/// A thread watches them, because giving up may mean calling cancel.
template <class Host>
class Deadlines {
public:
    using Handle = typename Host::Handle;

    /// `expire` must forget() its task.
    Deadlines(Scheduler& scheduler, const std::string& source, Nanos timeout, std::size_t rank,
              std::function<void(const Handle&)> expire)
        : scheduler_(&scheduler),
          timeout_(timeout),
          rank_(rank),
          expire_(std::move(expire)),
          thread_(&scheduler.spawn(timekeeperName(source), [this] { expireInTurn(); })) {}

    void watch(const Handle& task) {
        if (free_ == kEnd) {
            free_ = static_cast<std::uint32_t>(ring_.size());
            ring_.emplace_back();
        }
        const std::uint32_t place = std::exchange(free_, ring_[free_].next);
        const std::uint32_t last = std::exchange(ring_[kEnd].previous, place);
        ring_[place] = {after(scheduler_->now(), timeout_), task, last, kEnd};
        ring_[last].next = place;
        Host::Tasks::of(task).deadline = place;
        if (std::exchange(idle_, false)) scheduler_->resume(*thread_);
    }

    /// Its client has had an answer. Each task is let go at once, so that a slow one does not keep
    /// those behind it.
    void forget(const PlayedTask& task) {
        Pending& pending = ring_[task.deadline];
        ring_[pending.previous].next = pending.next;
        ring_[pending.next].previous = pending.previous;
        pending.next = std::exchange(free_, task.deadline);
        pending.task = nullptr;
    }

    /// For when no more attempts are planned: a deadline that nobody needs must not prolong the
    /// run.
    void standDown() {
        if (empty() && !idle_) scheduler_->withdrawTurn(*thread_);
    }

private:
    static constexpr std::uint32_t kEnd = 0;

    struct Pending {
        Nanos deadline = 0;
        Handle task;
        std::uint32_t previous = kEnd;
        std::uint32_t next = kEnd;
    };

    [[nodiscard]] bool empty() const { return ring_[kEnd].next == kEnd; }
    [[nodiscard]] const Pending& oldest() const { return ring_[ring_[kEnd].next]; }

    [[noreturn]] void expireInTurn() {
        while (true) {
            if (empty()) {
                idle_ = true;
                scheduler_->wait(Waiting::Uninterruptible);
                continue;
            }
            scheduler_->awaitTurn(oldest().deadline, rank_);
            if (!empty() && oldest().deadline <= scheduler_->now()) expire_(Handle(oldest().task));
        }
    }

    Scheduler* scheduler_;
    Nanos timeout_;
    std::size_t rank_;
    std::function<void(const Handle&)> expire_;
    /// Linked in order of arrival, from and to kEnd. The unused ones are linked from free_.
    std::vector<Pending> ring_{1};
    std::uint32_t free_ = kEnd;
    bool idle_ = false;
    SimThread* thread_;
};

}  // namespace poolscope::sim
