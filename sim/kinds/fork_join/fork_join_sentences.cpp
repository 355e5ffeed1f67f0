#include <fmt/format.h>

#include "sim/kinds/fork_join/fork_join_kind.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

struct ForkJoinSentences {
    int parallelism;

    static std::string id(const TaskLabel* task) { return taskId(recordOf(task)); }
    static std::string tasks(std::size_t queued) {
        return countText(static_cast<std::int64_t>(queued));
    }

    std::string operator()(const auto& /*common*/) const { return {}; }

    std::string operator()(const event::Fork& /*fork*/) const {
        return "In a worker this is fork: use its own deque.";
    }

    std::string operator()(const event::Enqueue& enqueue) const {
        return fmt::format("Push it ({} queued in the pool).", tasks(enqueue.queued));
    }

    std::string operator()(const event::Reject& /*reject*/) const {
        return "The pool is shut down: reject it.";
    }

    std::string operator()(const event::WorkerAdded& added) const {
        if (added.reason == event::WorkerReason::Spare)
            return fmt::format("Start {}.", added.worker);
        return fmt::format("{}, parallelism {}, none idle: start {}.",
                           countText(added.workers, "worker"), countText(parallelism),
                           added.worker);
    }

    std::string operator()(const event::Steal& steal) const {
        return fmt::format("Steal the oldest task of {}.", steal.victim);
    }

    std::string operator()(const event::Dequeue& dequeue) const {
        if (dequeue.cause != event::DequeueCause::Taken)
            return fmt::format("Cancel {}, which is queued.", id(dequeue.task));
        return fmt::format("Take {} ({} left in the pool).", id(dequeue.task),
                           tasks(dequeue.queued));
    }

    std::string operator()(const event::Join& join) const {
        switch (join.action) {
            case event::JoinAction::Runs:
                return fmt::format("Join: {} is still in its own deque, so run it here.",
                                   id(join.task));
            case event::JoinAction::Helps:
                return fmt::format("Join: {} is not in its own deque, so help a thief meanwhile.",
                                   id(join.task));
            case event::JoinAction::Waits:
                break;
        }
        return fmt::format("Join: run nothing, and wait for {}.", id(join.task));
    }

    std::string operator()(const event::Compensate& compensate) const {
        const std::string tested =
            fmt::format("Managed wait, {} of at most {}", countText(compensate.workers, "worker"),
                        countText(compensate.limit));
        switch (compensate.action) {
            case event::Compensation::WakesIdle:
                return "Managed wait: wake an idle worker to stand in.";
            case event::Compensation::NotNeeded:
                return "Managed wait: no stand-in is needed.";
            case event::Compensation::AddsWorker:
                return tested + ": add one to stand in.";
            case event::Compensation::AtLimit:
                break;
        }
        return tested + ", and no other is active: throw RejectedExecutionException.";
    }

    std::string operator()(const event::Fetch& fetch) const {
        if (fetch.timeout == kForever) return "Nothing to steal: turn idle.";
        return fmt::format("Nothing to steal, and no worker is active: wait up to {}.",
                           timeText(fetch.timeout));
    }

    std::string operator()(const event::FetchInterrupted& /*woken*/) const {
        return "Woken, because the pool is ending.";
    }

    std::string operator()(const event::Retire& retire) const {
        return retire.cause == event::RetireCause::KeepAlive ? "The pool is idle: exit." : "";
    }
};

}  // namespace

std::string ForkJoinKind::sentence(const PoolSpec& pool, const Event& event) const {
    return std::visit(ForkJoinSentences{settings(pool).parallelism}, event);
}

}  // namespace poolscope::sim
