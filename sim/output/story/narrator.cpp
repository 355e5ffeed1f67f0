#include "sim/output/story/narrator.hpp"

#include "sim/kinds/kind.hpp"
#include "sim/output/is_any_of.hpp"
#include "sim/output/story/sentences.hpp"

namespace poolscope::sim {

std::string sentenceOf(const RunView& view, const Stamp& stamp, const Event& event) {
    const PoolSpec& pool = view.pool(stamp.pool).spec;
    std::string sentence = kindOf(pool).sentence(pool, event);
    if (sentence.empty()) sentence = poolSentence(pool, event);
    if (sentence.empty()) sentence = taskSentence(view.scenario(), stamp, event);
    return sentence;
}

// Inlined at -Og, g++ 12 takes the alternatives that it does not hold for uninitialised.
[[gnu::noinline]] bool isNotable(const Event& event) {
    using namespace event;
    if (const auto* recheck = std::get_if<Recheck>(&event))
        return recheck->result != RecheckResult::Stays || recheck->state != RunState::Running;
    if (const auto* refused = std::get_if<WorkerRefused>(&event)) {
        // Prestarting ends at the limit, and each worker of a shut-down pool asks for a
        // replacement.
        if (refused->reason == WorkerReason::Prestart)
            return refused->cause != WorkerRefusal::AtLimit;
        return refused->reason != WorkerReason::Replacement ||
               refused->cause != WorkerRefusal::ShutDown;
    }
    if (const auto* done = std::get_if<Return>(&event)) {
        return !done->error.empty() || !std::holds_alternative<std::monostate>(done->result) ||
               done->call->verb == Verb::Get;
    }
    if (const auto* settle = std::get_if<Settle>(&event))
        return settle->fate == Fate::Failed && isPeriodic(settle->task->call->verb);
    if (const auto* response = std::get_if<Response>(&event)) {
        if (response->answer == event::Answer::Succeeded) return response->task->attempt > 1;
        return response->answer != event::Answer::Unanswered;
    }
    // Other events tell of the other waits, and of a permit that comes in time.
    if (const auto* wait = std::get_if<WaitBegin>(&event)) {
        return wait->reason == WaitReason::Dependency || wait->reason == WaitReason::Connection ||
               wait->reason == WaitReason::Carrier;
    }
    if (const auto* wait = std::get_if<WaitEnd>(&event)) {
        if (wait->outcome == WaitOutcome::TimedOut && wait->reason != WaitReason::Termination)
            return true;
        return wait->reason == WaitReason::Dependency || wait->reason == WaitReason::Connection;
    }
    if (const auto* served = std::get_if<Served>(&event)) return served->abandoned;
    return !isAnyOf<TaskDue, WorkerStart, WorkerExit, Terminated, ComputeBegin, ComputeEnd>(event);
}

}  // namespace poolscope::sim
