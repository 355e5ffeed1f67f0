#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "sim/replay/machine/permits.hpp"
#include "sim/replay/player/waits.hpp"
#include "sim/replay/task/ledger.hpp"

namespace poolscope::sim {

/// A run's resources and locks, as tasks take them and give them back.
template <class R, class Host>
class Resources {
public:
    Resources(Stage& stage, Ledger<R, Host>& ledger, Waits<R>& waits)
        : stage_(&stage), ledger_(&ledger), waits_(&waits) {
        for (const Resource& resource : stage.scenario().resources)
            permits_.push_back(std::make_unique<Permits<R>>(resource));
    }

    /// With `leaks`, the permit will not come back.
    [[gnu::noinline]] Error acquire(PlayedTask& task, const Plan& step, bool leaks) {
        const std::size_t resource = step.call->resource;
        Permits<R>& permits = *permits_[resource];
        const bool reenters = permits.isHeldByThisThread();
        if (reenters && R::takeInterrupt()) return Error::Interrupted;
        bool waited = false;
        const auto wait = [&](const auto& await) { return awaitPermit(task, step, waited, await); };
        const Error error = reenters ? Error::None : permits.acquire(wait);
        if (error == Error::None) {
            permits.addHold();
            ledger_->addPermit(task, {resource, leaks});
            if (reenters) report(task, resource, Action::Reenters);
            if (!reenters) report(task, resource, Action::Acquires);
        }
        if (waited) waits_->endBlocking(&task, step.blocking);
        return error;
    }

    /// Does nothing if the task holds no such permit.
    [[gnu::noinline]] void release(PlayedTask& task, std::size_t resource) {
        const std::optional<HeldPermit> permit = ledger_->takePermit(task, resource);
        if (!permit) return;
        if (permit->leaks) return report(task, resource, Action::Leaks);
        if (!permits_[resource]->dropHold()) return report(task, resource, Action::Exits);
        report(task, resource, Action::Releases);
        permits_[resource]->release();
    }

    /// The latest first, as nested `finally` blocks would.
    void releaseAll(PlayedTask& task) {
        while (const auto resource = ledger_->latestPermit(task)) release(task, *resource);
    }

    /// For each resource, the task that holds each permit that is out and has not leaked.
    std::vector<std::vector<const TaskRecord*>> holders() {
        auto all = ledger_->holders(permits_.size());
        for (std::size_t at = 0; at < all.size(); ++at) {
            if (stage_->scenario().resources[at].lock)  // A task may hold it several times over.
                all[at].erase(std::unique(all[at].begin(), all[at].end()), all[at].end());
        }
        return all;
    }

private:
    using Action = event::PermitAction;

    [[gnu::always_inline]] void report(const PlayedTask& task, std::size_t resource,
                                       Action action) {
        stage_->emit(task.pool(), event::Permit{&task, resource, action});
    }

    /// If it has `waited`, endBlocking() must follow.
    [[gnu::noinline]] Error awaitPermit(PlayedTask& task, const Plan& step, bool& waited,
                                        const auto& await) {
        const Call& call = *step.call;
        const Resource& resource = stage_->scenario().resources[call.resource];
        const event::Wait wait{
            &task, event::WaitReason::Permit, nullptr, call.resource,
            waits_->deadlineAfter(call.timeout ? call.timeout : resource.timeout)};
        const Nanos since = stage_->now();
        if (const Error refusal = waits_->begin(wait, step.blocking); refusal != Error::None)
            return refusal;
        waited = true;
        report(task, call.resource, Action::Waits);
        const Error error = await(wait.deadline);
        waits_->end(wait, since, error);
        return error;
    }

    Stage* stage_;
    Ledger<R, Host>* ledger_;
    Waits<R>* waits_;
    std::vector<std::unique_ptr<Permits<R>>> permits_;
};

}  // namespace poolscope::sim
