#include "sim/output/story/narrator.hpp"

#include "sim/kinds/kind.hpp"
#include "sim/output/story/pool_sentences.hpp"
#include "sim/output/story/task_sentences.hpp"

namespace poolscope::sim {
namespace {

struct Sentences : PoolSentences, TaskSentences {
    using PoolSentences::operator();
    using TaskSentences::operator();
    std::string operator()(const auto& /*other*/) const { return {}; }
};

struct Notable {
    bool operator()(const event::TaskDue& /*due*/) const { return false; }
    bool operator()(const event::WorkerStart& /*start*/) const { return false; }
    bool operator()(const event::WorkerExit& /*exit*/) const { return false; }
    bool operator()(const event::Terminated& /*terminated*/) const { return false; }

    bool operator()(const event::Recheck& recheck) const {
        return recheck.result != event::RecheckResult::Stays || recheck.state != RunState::Running;
    }

    /// Prestarting ends at the limit, and each worker of a shut-down pool asks for a replacement.
    bool operator()(const event::WorkerRefused& refused) const {
        using event::WorkerReason, event::WorkerRefusal;
        if (refused.reason == WorkerReason::Prestart)
            return refused.cause != WorkerRefusal::AtLimit;
        return refused.reason != WorkerReason::Replacement ||
               refused.cause != WorkerRefusal::ShutDown;
    }

    bool operator()(const event::Return& done) const {
        return !done.error.empty() || !std::holds_alternative<std::monostate>(done.result) ||
               done.call->verb == Verb::Get;
    }

    bool operator()(const event::Settle& settle) const {
        return settle.fate == Fate::Failed && isPeriodic(settle.task->call->verb);
    }

    bool operator()(const event::Response& response) const {
        if (response.answer == event::Answer::Succeeded) return response.task->attempt > 1;
        return response.answer != event::Answer::Unanswered;
    }

    /// Other events tell of the other waits, and of a permit that comes in time.
    bool operator()(const event::WaitBegin& wait) const {
        using event::WaitReason;
        return wait.reason == WaitReason::Dependency || wait.reason == WaitReason::Connection ||
               wait.reason == WaitReason::Carrier;
    }

    bool operator()(const event::WaitEnd& wait) const {
        if (wait.outcome == event::WaitOutcome::TimedOut &&
            wait.reason != event::WaitReason::Termination)
            return true;
        return wait.reason == event::WaitReason::Dependency ||
               wait.reason == event::WaitReason::Connection;
    }

    bool operator()(const event::ComputeBegin& /*begin*/) const { return false; }
    bool operator()(const event::ComputeEnd& /*end*/) const { return false; }
    bool operator()(const auto& /*other*/) const { return true; }
};

}  // namespace

std::string sentenceOf(const RunView& view, const Stamp& stamp, const Event& event) {
    const PoolSpec& pool = view.pool(stamp.pool).spec;
    const std::string own = kindOf(pool).sentence(pool, event);
    return own.empty() ? std::visit(Sentences{{pool}, {view.scenario(), stamp}}, event) : own;
}

bool isNotable(const Event& event) { return std::visit(Notable{}, event); }

}  // namespace poolscope::sim
