#include "sim/output/story/why/task_reasons.hpp"

#include <fmt/format.h>

#include "sim/output/story/phrases.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string fateText(const TaskLife& life) {
    switch (life.fate) {
        case Fate::Completed:
            return isPeriodic(life.call->verb) ? "had completed its last run when it stopped"
                                               : "completed";
        case Fate::Failed:
            return "failed";
        case Fate::Interrupted:
            return "was interrupted";
        case Fate::Rejected:
            return life.error.empty() ? "was rejected" : "was rejected with " + life.error;
        case Fate::Discarded:
            return "was discarded";
        case Fate::Cancelled:
            return "was cancelled";
        case Fate::Drained:
            return "was drained by shutdownNow";
        case Fate::Removed:
            return "was removed";
        case Fate::Unfinished:
            break;
    }
    return "was unfinished when the run ended";
}

std::string runsText(const TaskLife& life) {
    if (life.runs == 0) {
        if (life.due <= life.settled) return "It never ran.";
        return fmt::format("It never ran, and was not due until {}.", clockText(life.due));
    }
    const std::string late =
        life.longestWait > 0 ? timeText(life.longestWait) + " late" : "on time";
    if (life.runs > 1) {
        return fmt::format("It started {}, {} {}.", countText(life.runs, "time"),
                           life.longestWait > 0 ? "at worst" : "always", late);
    }
    return fmt::format("It started {} and {} for {} on {}.", late, life.running ? "had run" : "ran",
                       timeText(life.service), life.runner);
}

std::string delayText(const TaskLife& life, const Delay& delay) {
    const bool queued = delay.where == kInTheQueue;
    std::string text = fmt::format("It waited {} {}", timeText(delay.total), delay.where);
    if (queued && life.runs <= 1 && life.queuedBefore > 0)
        text += ", which already held " +
                countText(static_cast<std::int64_t>(life.queuedBefore), "task");
    if (delay.times > 1) text += ", over " + countText(delay.times, "wait");
    text += delay.unending ? ", and was still waiting at the end." : ".";
    if (queued && life.overtakers > 0) {
        text += fmt::format(" {} overtook it.", countText(life.overtakers, "later task"));
    }
    return text;
}

}  // namespace

TaskReasons::TaskReasons(const Scenario& scenario, const TaskLife& life)
    : answer_{life.id,
              life.fate,
              fmt::format("{} {} at {}. {}", life.id, fateText(life), clockText(life.settled),
                          runsText(life)),
              {}} {
    std::vector<Reason>& reasons = answer_.reasons;
    if (life.rejection) {
        reasons.push_back({fmt::format("The pool refused it at {}. {}",
                                       clockText(life.rejection->to), life.refusals)});
        search(scenario, {.subject = life.call->pool}, *life.rejection);
    }
    for (const Delay& delay : life.delays) {
        reasons.push_back({delayText(life, delay)});
        if (delay.contested) search(scenario, *delay.contested, delay.longest);
    }
    if (life.computing > life.work) {
        reasons.push_back({fmt::format(
            "Sharing the machine's {} cost it {}: {} of computing took {}.",
            countText(scenario.machine.cpus, "CPU"), timeText(life.computing - life.work),
            timeText(life.work), timeText(life.computing))});
    }
    for (const auto& [index, calls] : life.sharing) {
        const Dependency& dependency = scenario.dependencies[index];
        reasons.push_back({fmt::format(
            "{} had more than the {} that it serves at full speed, which cost it {}: {} of work "
            "took {}.",
            dependency.name, countText(dependency.capacity, "call"),
            timeText(calls.took - calls.work), timeText(calls.work), timeText(calls.took))});
    }
    for (const std::string& remark : life.remarks) reasons.push_back({remark});
    if (life.namesakes > 0) {
        reasons.push_back({fmt::format("This is the first of {} with that id.",
                                       countText(life.namesakes + 1, "task"))});
    }
}

/// On behalf of the latest reason.
void TaskReasons::search(const Scenario& scenario, const Contested& contested,
                         const Stretch& stretch) {
    searches_.emplace_back(answer_.reasons.size() - 1, HolderSearch(scenario, contested, stretch));
}

std::vector<Listener*> TaskReasons::listeners() {
    std::vector<Listener*> listeners;
    for (auto& [reason, search] : searches_) listeners.push_back(&search);
    return listeners;
}

TaskAnswer TaskReasons::answer() const {
    TaskAnswer answer = answer_;
    for (const auto& [reason, search] : searches_) search.complete(answer.reasons[reason]);
    return answer;
}

}  // namespace poolscope::sim
