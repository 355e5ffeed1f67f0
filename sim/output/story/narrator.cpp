#include "sim/output/story/narrator.hpp"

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

    template <class E>
    bool operator()(const E& /*other*/) const {
        return !requires { E::kName; };
    }
};

}  // namespace

void Narrator::follow(const Stamp& stamp, const Event& event) {
    if (const auto* set = std::get_if<event::Configure>(&event)) {
        PoolSpec& pool = pools_[stamp.pool];
        pool.corePoolSize = set->core;
        pool.maximumPoolSize = set->maximum;
        pool.keepAliveTime = set->keepAlive;
        pool.allowCoreThreadTimeOut = set->allowCoreTimeOut;
    } else if (const auto* done = std::get_if<event::Return>(&event)) {
        const Call& call = *done->call;
        if (call.verb == Verb::SetRejection && done->error.empty()) {
            pools_[call.pool].rejection = call.rejection;
        }
    }
}

std::string Narrator::sentence(const Stamp& stamp, const Event& event) const {
    return std::visit(Sentences{{pools_[stamp.pool]}, {*scenario_, stamp}}, event);
}

bool isNotable(const Event& event) { return std::visit(Notable{}, event); }

}  // namespace poolscope::sim
