#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/findings.hpp"
#include "sim/analysis/findings/wording.hpp"

// The traps of Java's executors, which need no load to spring.
namespace poolscope::sim {
namespace {

// A few cancelled tasks that soon reach a worker do no harm.
constexpr std::int64_t kManyCancelled = 10;
constexpr Nanos kLongStay = kSecond;

Finding silentDiscard(const std::string& name, const PoolSymptoms& pool) {
    const bool callerRuns = pool.view->spec.rejection == Rejection::CallerRuns;
    return {.id = FindingId::SilentDiscard,
            .message = fmt::format(
                "The rejection policy of {} dropped {} ({}), and no caller got an error.", name,
                countText(pool.discards.count, "task"), pool.discards.firstCase()),
            .hint = std::string(callerRuns ? "callerRuns drops tasks once the pool is shut down. "
                                           : "") +
                    "Use the abort policy and handle the exception, or a handler that counts what "
                    "it drops.",
            .since = pool.discards.firstTime};
}

Finding periodicDied(const PeriodicDeath& death) {
    return {.id = FindingId::PeriodicDied,
            .message = fmt::format(
                "The periodic task {} failed at {} and never ran again. Nothing reports "
                "that unless its future is read.",
                death.task, timeText(death.time)),
            .hint = "Catch every exception inside the task, and log it there.",
            .since = death.time};
}

bool weighs(const CancelledInQueue& cancelled) {
    return cancelled.peak >= kManyCancelled || cancelled.longest >= kLongStay ||
           cancelled.rejections > 0 || cancelled.present > 0;
}

Finding cancelledInQueue(const std::string& name, const PoolSymptoms& pool) {
    const CancelledInQueue& cancelled = pool.cancelled;
    const std::string cost = cancelled.rejections == 0
                                 ? ""
                                 : fmt::format(" Meanwhile {} went to the rejection policy.",
                                               countText(cancelled.rejections, "task"));
    return {
        .id = FindingId::CancelledInQueue,
        .message = fmt::format(
            "{} stayed in the queue of {}: up to {} at once, and it was not free of them for {}.{}",
            countText(cancelled.total, "cancelled task"), name,
            countText(std::max(cancelled.peak, cancelled.present)), timeText(cancelled.longest),
            cost),
        .hint = pool.timed ? "Set removeOnCancel (setRemoveOnCancelPolicy in Java)."
                           : "Call remove after cancel, or purge now and then.",
        .severity = problemIf(cancelled.rejections > 0 && pool.overflowed.count > 0)};
}

Finding stranded(const std::string& name, const PoolSymptoms& pool) {
    Finding finding{
        FindingId::Stranded,
        fmt::format("The queue of {} still holds {}, and no worker is left to run them.", name,
                    countText(pool.view->queue.value(), "task"))};
    if (pool.threadFailures > 0) {
        finding.message +=
            fmt::format(" Making a thread failed {}.", countText(pool.threadFailures, "time"));
        finding.hint =
            "Make sure that a thread can be made. The pool tries again only when another task "
            "comes.";
    } else if (pool.shutDownAt != kNotYet) {
        finding.message += fmt::format(" It was shut down at {}.", timeText(pool.shutDownAt));
        finding.hint =
            "Stop submitting tasks before the pool is shut down, or prestart a core thread.";
    } else {
        finding.message += " The last worker timed out just as a task was queued for it.";
        finding.hint = pool.view->spec.corePoolSize == 0
                           ? "Raise corePoolSize above 0, so that one worker always stays."
                           : "Turn off allowCoreThreadTimeOut, so that one worker always stays.";
    }
    return finding;
}

Finding rejectedAfterShutdown(const std::string& name, const PoolSymptoms& pool) {
    return {.id = FindingId::RejectedAfterShutdown,
            .message =
                fmt::format("After {} was shut down at {}, it turned away {} ({}).", name,
                            timeText(pool.shutDownAt), countText(pool.afterShutdown.count, "task"),
                            pool.afterShutdown.firstCase()),
            .hint = "Stop whatever submits tasks first, and shut the pool down last.",
            .since = pool.shutDownAt};
}

Finding futureInPriorityQueue(const std::string& name, const PoolSymptoms& pool) {
    return {
        .id = FindingId::DiffersFromJava,
        .message = fmt::format("In {}, submit put {} in a priority queue ({}). In Java that throws "
                               "ClassCastException, because a FutureTask is not Comparable.",
                               name, countText(pool.queuedFutures.count, "task"),
                               pool.queuedFutures.firstCase()),
        .hint = "Use execute, or override newTaskFor in Java so that its futures are Comparable.",
        .since = pool.queuedFutures.firstTime};
}

}  // namespace

void findPoolFaults(const Evidence& evidence, std::size_t pool, Ranked& found) {
    const PoolSymptoms& symptoms = evidence.symptoms.of(pool);
    const std::string name = poolText(evidence.scenario, pool);
    const auto add = [&](Depth depth, Finding finding, std::optional<Cause> cause = {}) {
        finding.cause = cause;
        finding.isEffect = depth == Depth::Effect;
        finding.subject = evidence.scenario.pools[pool].name;
        found.emplace_back(depth, std::move(finding));
    };
    if (symptoms.view->queue.value() > 0 && symptoms.view->threads.value() == 0)
        add(Depth::Stopped, stranded(name, symptoms));
    if (symptoms.afterShutdown.count > 0)
        add(Depth::Stopped, rejectedAfterShutdown(name, symptoms),
            Cause{Cause::Kind::Shutdown, pool});
    if (symptoms.queuedFutures.count > 0) add(Depth::Aside, futureInPriorityQueue(name, symptoms));
    for (const PeriodicDeath& death : symptoms.periodicDeaths)
        add(Depth::Size, periodicDied(death));
    if (symptoms.discards.count > 0) add(Depth::Effect, silentDiscard(name, symptoms));
    if (weighs(symptoms.cancelled) && evidence.pools[pool].traits.isThreadPool)
        add(Depth::Effect, cancelledInQueue(name, symptoms));
}

}  // namespace poolscope::sim
