#include <fmt/format.h>

#include "sim/kinds/fork_join/fork_join_kind.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string addedSentence(const event::WorkerAdded& added, int parallelism) {
    if (added.reason == event::WorkerReason::Spare) return fmt::format("Start {}.", added.worker);
    return fmt::format("{}, parallelism {}, none idle: start {}.",
                       countText(added.workers, "worker"), countText(parallelism), added.worker);
}

std::string dequeueSentence(const event::Dequeue& dequeue) {
    const std::string id = taskId(recordOf(dequeue.task));
    if (dequeue.cause != event::DequeueCause::Taken)
        return fmt::format("Cancel {}, which is queued.", id);
    return fmt::format("Take {} ({} left in the pool).", id,
                       countText(static_cast<std::int64_t>(dequeue.queued)));
}

std::string joinSentence(const event::Join& join) {
    const std::string id = taskId(recordOf(join.task));
    switch (join.action) {
        case event::JoinAction::Runs:
            return fmt::format("Join: {} is still in its own deque, so run it here.", id);
        case event::JoinAction::Helps:
            return fmt::format("Join: {} is not in its own deque, so help a thief meanwhile.", id);
        case event::JoinAction::Waits:
            break;
    }
    return fmt::format("Join: run nothing, and wait for {}.", id);
}

std::string compensateSentence(const event::Compensate& compensate) {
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

std::string fetchSentence(const event::Fetch& fetch) {
    if (fetch.timeout == kForever) return "Nothing to steal: turn idle.";
    return fmt::format("Nothing to steal, and no worker is active: wait up to {}.",
                       timeText(fetch.timeout));
}

}  // namespace

std::string ForkJoinKind::sentence(const PoolSpec& pool, const Event& event) const {
    if (std::holds_alternative<event::Fork>(event))
        return "In a worker this is fork: use its own deque.";
    if (const auto* enqueue = std::get_if<event::Enqueue>(&event))
        return fmt::format("Push it ({} queued in the pool).",
                           countText(static_cast<std::int64_t>(enqueue->queued)));
    if (std::holds_alternative<event::Reject>(event)) return "The pool is shut down: reject it.";
    if (const auto* added = std::get_if<event::WorkerAdded>(&event))
        return addedSentence(*added, settings(pool).parallelism);
    if (const auto* steal = std::get_if<event::Steal>(&event))
        return fmt::format("Steal the oldest task of {}.", steal->victim);
    if (const auto* dequeue = std::get_if<event::Dequeue>(&event)) return dequeueSentence(*dequeue);
    if (const auto* join = std::get_if<event::Join>(&event)) return joinSentence(*join);
    if (const auto* compensate = std::get_if<event::Compensate>(&event))
        return compensateSentence(*compensate);
    if (const auto* fetch = std::get_if<event::Fetch>(&event)) return fetchSentence(*fetch);
    if (std::holds_alternative<event::FetchInterrupted>(event))
        return "Woken, because the pool is ending.";
    if (const auto* retire = std::get_if<event::Retire>(&event))
        return retire->cause == event::RetireCause::KeepAlive ? "The pool is idle: exit." : "";
    return {};
}

}  // namespace poolscope::sim
