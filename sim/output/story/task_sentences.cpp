#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/wording.hpp"
#include "sim/events/event_names.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/story/sentences.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

using namespace event;

constexpr std::size_t kNamedDrainedTasks = 8;

struct ResultText {
    std::string operator()(std::monostate /*none*/) const { return "Return."; }
    std::string operator()(bool value) const { return fmt::format("Return {}.", value); }
    std::string operator()(int value) const { return fmt::format("Return {}.", value); }

    std::string operator()(std::span<const std::string> drained) const {
        if (drained.empty()) return "Return no tasks.";
        const auto named = drained.first(std::min(drained.size(), kNamedDrainedTasks));
        return fmt::format("Return [{}].", listText(named, drained.size()));
    }

    std::string operator()(const PoolStats* stats) const {
        const std::string_view state = stats->isShutdown ? ", shut down" : "";
        return fmt::format("Pool size {} (largest {}), {} active, {} queued, {} of {} completed{}.",
                           stats->poolSize, stats->largestPoolSize, stats->activeCount,
                           stats->queueSize, stats->completedTaskCount, stats->taskCount,
                           stats->isTerminated ? ", terminated" : state);
    }
};

std::string answerText(const Response& response, Nanos now) {
    const std::string id = taskId(*response.task);
    const std::string waited = timeText(now - response.firstDue);
    switch (response.answer) {
        case Answer::Succeeded:
            return fmt::format("The client of {} has its answer after {}", id, waited);
        case Answer::TimedOut:
            return fmt::format("The client of {} times out", id);
        case Answer::Failed:
            return fmt::format("The client of {} sees it fail", id);
        case Answer::Rejected:
            return fmt::format("The client of {} is turned away", id);
        case Answer::Unanswered:
            break;
    }
    return fmt::format("The client of {} still has no answer after {}", id, waited);
}

std::string goalOf(const Scenario& scenario, const event::Wait& wait) {
    return awaitedText(scenario, wait.reason, wait.subject,
                       wait.task != nullptr ? taskId(*wait.task) : "");
}

/// "Task job#3", or "The caller".
std::string waiterOf(const event::Wait& wait) {
    return wait.inTask != nullptr ? "Task " + taskId(*wait.inTask) : "The caller";
}

struct TaskSentences {
    const Scenario& scenario;
    const Stamp& stamp;

    std::string operator()(const TaskDue& due) const {
        return fmt::format("Task {} is due at {}.", taskId(*due.task), clockText(due.task->due));
    }

    std::string operator()(const CallBegin& begin) const {
        const std::string task = begin.task != nullptr ? taskId(*begin.task) : begin.call->task;
        return fmt::format("Call {}.", callText(scenario, *begin.call, task));
    }

    std::string operator()(const Return& done) const {
        if (!done.error.empty()) return fmt::format("Throw {}.", done.error);
        return std::visit(ResultText{}, done.result);
    }

    std::string operator()(const TaskStart& start) const {
        const Nanos wait = stamp.time - start.task->due;
        return fmt::format("Run {}{}{}.", taskId(*start.task),
                           start.task->ranOnCaller ? " on this thread, the caller's" : "",
                           wait > 0 ? fmt::format(", {} late", timeText(wait)) : "");
    }

    std::string operator()(const TaskEnd& end) const {
        const std::string id = taskId(*end.task);
        const std::string took = timeText(stamp.time - end.task->started);
        if (end.outcome == Fate::Completed) return fmt::format("Finish {} after {}.", id, took);
        if (end.outcome == Fate::Interrupted) {
            return fmt::format("An interrupt ends {} after {}.", id, took);
        }
        const bool hasFuture = end.task->call->verb != Verb::Execute;
        return fmt::format("Task {} throws after {}{}.", id, took,
                           hasFuture ? "; its future keeps the exception" : "");
    }

    std::string operator()(const Settle& settle) const {
        const std::string id = taskId(*settle.task);
        if (settle.fate == Fate::Failed && isPeriodic(settle.task->call->verb)) {
            return fmt::format("Task {} will never run again.", id);
        }
        return fmt::format("Task {} counts as {}.", id, nameOf(settle.fate));
    }

    std::string operator()(const Cancel& cancel) const {
        return fmt::format("Mark the future of {} as cancelled.", taskId(*cancel.task));
    }

    std::string operator()(const HookThrew& threw) const {
        return fmt::format("The {} hook throws for {}.",
                           threw.hook == Throws::BeforeHook ? "beforeExecute" : "afterExecute",
                           taskId(*threw.task));
    }

    std::string operator()(const WorkerStart& /*start*/) const {
        return "The thread begins to run.";
    }

    std::string operator()(const WorkerExit& exit) const {
        return exit.abrupt ? "The thread dies of its exception." : "The thread ends.";
    }

    std::string operator()(const Terminated& /*terminated*/) const {
        return "Run the terminated hook.";
    }

    std::string operator()(const Permit& permit) const {
        const Resource& resource = scenario.resources[permit.resource];
        const std::string id = taskId(*permit.task);
        switch (permit.action) {
            case PermitAction::Waits:
                if (resource.lock)
                    return fmt::format("Task {} waits for the lock {}.", id, resource.name);
                return fmt::format("Task {} waits for {}: {} of {} taken.", id, resource.name,
                                   resource.permits,
                                   countText(resource.permits, permitNoun(resource)));
            case PermitAction::Acquires:
            case PermitAction::Releases:
                break;
            case PermitAction::Leaks:
                return fmt::format("Task {} leaks {}, which never comes back.", id,
                                   permitText(resource));
            case PermitAction::Reenters:
                return fmt::format("Task {} takes the lock {} again: its thread holds it.", id,
                                   resource.name);
            case PermitAction::Exits:
                return fmt::format("Task {} unlocks {} once, and its thread still holds it.", id,
                                   resource.name);
        }
        return fmt::format("Task {} {} {}{}.", id, nameOf(permit.action),
                           resource.lock ? "the lock " : "", resource.name);
    }

    std::string operator()(const Served& served) const {
        return fmt::format("Finish a call after {}{}.", timeText(stamp.time - served.since),
                           served.abandoned ? ", though its caller has given up" : "");
    }

    std::string operator()(const Response& response) const {
        const bool lost =
            response.answer != Answer::Succeeded && response.answer != Answer::Unanswered;
        const std::string_view next = response.retries ? ", and will try again" : ", and gives up";
        return fmt::format("{}{}.", answerText(response, stamp.time), lost ? next : "");
    }

    std::string operator()(const WaitBegin& wait) const {
        const std::string limit = wait.deadline == kForever
                                      ? ""
                                      : ", for at most " + timeText(wait.deadline - stamp.time);
        return fmt::format("{} {} {}{}.", waiterOf(wait),
                           wait.reason == WaitReason::Dependency ? "calls" : "waits for",
                           goalOf(scenario, wait), limit);
    }

    std::string operator()(const WaitEnd& wait) const {
        const bool isCall = wait.reason == WaitReason::Dependency;
        const std::string goal = goalOf(scenario, wait);
        const std::string took = timeText(stamp.time - wait.since);
        if (wait.outcome == WaitOutcome::Done) {
            const bool shared = wait.work > 0 && stamp.time - wait.since > wait.work;
            return fmt::format("{} has {}{} after {}{}.", waiterOf(wait),
                               isCall ? "the answer of " : "", goal, took,
                               shared ? "; alone it would have taken " + timeText(wait.work) : "");
        }
        const std::string_view failure =
            wait.outcome == WaitOutcome::Failed ? "fails" : "is interrupted";
        return fmt::format("The {} {}{} {} after {}.", isCall ? "call to" : "wait for", goal,
                           wait.inTask != nullptr ? " by " + taskId(*wait.inTask) : "",
                           wait.outcome == WaitOutcome::TimedOut ? "times out" : failure, took);
    }

    std::string operator()(const auto& /*other*/) const { return {}; }
};

}  // namespace

std::string taskSentence(const Scenario& scenario, const Stamp& stamp, const Event& event) {
    return std::visit(TaskSentences{scenario, stamp}, event);
}

}  // namespace poolscope::sim
