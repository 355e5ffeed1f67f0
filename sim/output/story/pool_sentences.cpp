#include <fmt/format.h>

#include "sim/events/event_names.hpp"
#include "sim/kinds/kind.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/story/sentences.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

using namespace event;

std::string idOf(const TaskLabel* task) { return taskId(recordOf(task)); }

std::string queuedText(std::size_t queued) { return countText(static_cast<std::int64_t>(queued)); }

/// "2 workers, core 2".
std::string tested(int workers, std::string_view bound, int limit) {
    return fmt::format("{}, {} {}", countText(workers, "worker"), bound, limitText(limit));
}

std::string_view boundOf(WorkerReason reason) { return isBoundedByCore(reason) ? "core" : "max"; }

std::string_view verdictAtLimit(WorkerReason reason) {
    if (reason == WorkerReason::Core) return "no longer below core";
    return reason == WorkerReason::Extra ? "at the maximum" : "start none";
}

struct PoolSentences {
    const PoolSpec& pool;

    std::string operator()(const CoreTest& test) const {
        return fmt::format("{}: {} core.", tested(test.workers, "core", test.core),
                           test.workers < test.core ? "below" : "not below");
    }

    std::string operator()(const Enqueue& enqueue) const {
        if (traitsOf(pool).timed) {
            return fmt::format("Queue {} for {}.", idOf(enqueue.task),
                               clockText(recordOf(enqueue.task).due));
        }
        const std::string before = queuedText(enqueue.queued - 1);
        if (pool.queue.capacity == kUnlimited) {
            return fmt::format("Queue {}, unbounded: queue it.", before);
        }
        return fmt::format("Queue {} of {}: queue it.", before, countText(pool.queue.capacity));
    }

    std::string operator()(const Handoff& /*handoff*/) const {
        return "A worker waits at the queue: hand it over.";
    }

    std::string operator()(const OfferRefused& refused) const {
        switch (refused.cause) {
            case OfferRefusal::NotRunning:
                return "The pool is shut down: do not queue.";
            case OfferRefusal::Full:
                return fmt::format("Queue {} of {}: full.", queuedText(refused.queued),
                                   queuedText(refused.capacity));
            case OfferRefusal::NoTaker:
                return "No worker waits at the queue: no hand-over.";
            case OfferRefusal::PrefersThread:
                break;
        }
        return "No worker is free and the pool can grow: Tomcat's queue declines.";
    }

    std::string operator()(const Recheck& recheck) const {
        const std::string seen = fmt::format("Recheck: {}, {}", nameOf(recheck.state),
                                             countText(recheck.workers, "worker"));
        if (recheck.result == RecheckResult::Stays) return seen + ": leave it.";
        if (recheck.result == RecheckResult::Rescue) return seen + ": nobody would run it.";
        return seen + ": too late to accept it.";
    }

    std::string operator()(const WorkerAdded& added) const {
        const std::string values = tested(added.workers, boundOf(added.reason), added.limit);
        switch (added.reason) {
            case WorkerReason::Core:
                return fmt::format("Start {}.", added.worker);
            case WorkerReason::Extra:
                return fmt::format("{}: start {}.", values, added.worker);
            case WorkerReason::Replacement:
                return fmt::format("{}: start {} as a replacement.", values, added.worker);
            case WorkerReason::Rescue:
            case WorkerReason::Prestart:
            case WorkerReason::Resize:
            case WorkerReason::Signal:
            case WorkerReason::Spare:
            case WorkerReason::PerTask:
                break;
        }
        return fmt::format("{}: start {} with no first task.", values, added.worker);
    }

    std::string operator()(const WorkerRefused& refused) const {
        const std::string values = tested(refused.workers, boundOf(refused.reason), refused.limit);
        const std::string_view wanted =
            refused.reason == WorkerReason::Replacement ? "replacement" : "thread";
        switch (refused.cause) {
            case WorkerRefusal::AtLimit:
                return fmt::format("{}: {}.", values, verdictAtLimit(refused.reason));
            case WorkerRefusal::ShutDown:
                return fmt::format("Shut down: start no {}.", wanted);
            case WorkerRefusal::TooLate:
                return fmt::format("Shut down since it was counted: give up the {}.", wanted);
            case WorkerRefusal::NoThread:
                return fmt::format("{}: the thread factory gives no {}.", values, wanted);
            case WorkerRefusal::OutOfThreads:
                break;
        }
        return fmt::format("{}: the machine has no thread left.", values);
    }

    std::string operator()(const Reject& /*reject*/) const {
        // A scheduled pool has no flowchart, so no earlier sentence has given the cause.
        return fmt::format("{} it, with policy {}.",
                           traitsOf(pool).timed ? "The pool is shut down: reject" : "Reject",
                           nameOf(pool.rejection));
    }

    std::string operator()(const Discard& discard) const {
        return fmt::format("Drop {} without an error.", idOf(discard.task));
    }

    std::string operator()(const Block& /*block*/) const {
        return pool.rejection == Rejection::Put
                   ? "Put it in the queue as soon as there is room, whatever the pool's state."
                   : "Wait for room.";
    }

    std::string operator()(const ConnectionRefused& refused) const {
        return fmt::format("{} open, and {} of acceptCount {} waiting: refuse {}.",
                           countText(refused.open, "connection"), countText(refused.waiting),
                           countText(pool.acceptCount), idOf(refused.task));
    }

    std::string operator()(const Fetch& fetch) const {
        const std::string values = tested(fetch.workers, "core", fetch.core);
        if (fetch.timeout == kForever) return values + ": wait for a task, with no time limit.";
        return fmt::format("{}{}: wait up to {} for a task.", values,
                           pool.allowCoreThreadTimeOut ? ", core timeout on" : "",
                           timeText(fetch.timeout));
    }

    std::string operator()(const Dequeue& dequeue) const {
        const std::string id = idOf(dequeue.task);
        if (pool.queue.type == QueueType::Synchronous) {
            return dequeue.cause == DequeueCause::Taken
                       ? fmt::format("Receive {}.", id)
                       : fmt::format("Take {} from the caller that waits with it.", id);
        }
        const std::string left = queuedText(dequeue.queued);
        switch (dequeue.cause) {
            case DequeueCause::Taken:
                return fmt::format("Take {} from the queue ({} left).", id, left);
            case DequeueCause::Oldest:
                return fmt::format("Pull {} off the head of the queue ({} left).", id, left);
            case DequeueCause::Removed:
                return fmt::format("Remove {} from the queue ({} left).", id, left);
            case DequeueCause::TakenBack:
                return fmt::format("Take {} back out of the queue ({} left).", id, left);
            case DequeueCause::Cancelled:
                return fmt::format("Clear {} out of the queue ({} left).", id, left);
            case DequeueCause::Drained:
                break;
        }
        return fmt::format("Drain {} from the queue.", id);
    }

    std::string operator()(const KeepAliveTimeout& /*timeout*/) const {
        return "The keep-alive time passed with no task.";
    }

    std::string operator()(const FetchInterrupted& /*interrupted*/) const {
        return "Interrupted while idle: look at the pool again.";
    }

    std::string operator()(const Retire& retire) const {
        switch (retire.cause) {
            case RetireCause::KeepAlive:
                return fmt::format(
                    "{}{}: exit.", tested(retire.workers, "core", retire.core),
                    pool.allowCoreThreadTimeOut ? ", core timeout on" : ": above core");
            case RetireCause::AboveMaximum:
                return tested(retire.workers, "max", retire.maximum) + ": above the maximum: exit.";
            case RetireCause::Shutdown:
                return "Shut down, and the queue is empty: exit.";
            case RetireCause::Stop:
                return "The pool is stopped: exit.";
            case RetireCause::TaskDone:
                return "Its one task is done: exit.";
            case RetireCause::Threw:
                break;
        }
        return "The exception ends this worker.";
    }

    std::string operator()(const Interrupt& interrupt) const {
        switch (interrupt.cause) {
            case InterruptCause::Shutdown:
            case InterruptCause::Reconfigure:
                return fmt::format("Interrupt {}, which is idle.", interrupt.target);
            case InterruptCause::Termination:
                return fmt::format("Interrupt {}, so that it exits next.", interrupt.target);
            case InterruptCause::Stop:
            case InterruptCause::Cancel:
                break;
        }
        return fmt::format("Interrupt {}.", interrupt.target);
    }

    std::string operator()(const StateChange& change) const {
        return fmt::format("{} becomes {}.", nameOf(change.from), nameOf(change.to));
    }

    std::string operator()(const Configure& /*configure*/) const {
        return fmt::format("Now {}.", poolSizesText(pool));
    }

    std::string operator()(const auto& /*other*/) const { return {}; }
};

}  // namespace

std::string poolSentence(const PoolSpec& pool, const Event& event) {
    return std::visit(PoolSentences{pool}, event);
}

}  // namespace poolscope::sim
