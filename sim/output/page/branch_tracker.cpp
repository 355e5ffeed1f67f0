#include "sim/output/page/branch_tracker.hpp"

namespace poolscope::sim {
namespace {

using namespace event;
using Taken = std::optional<Branch>;

/// The branch of an event in a pool that follows the `execute` flowchart.
struct ExecuteBranch {
    std::unordered_map<std::uint64_t, Branch>& latest;
    bool isTomcat;

    Taken operator()(const CoreTest& test) const {
        return passThrough(test.task,
                           test.workers < test.core ? Branch::BelowCore : Branch::AtCore);
    }
    Taken operator()(const Enqueue& enqueue) const { return accepted(enqueue.task); }
    Taken operator()(const Handoff& handoff) const { return accepted(handoff.task); }

    Taken operator()(const OfferRefused& refused) const {
        return isFirstOffer(refused.task) ? passThrough(refused.task, Branch::NotQueued) : Taken{};
    }

    Taken operator()(const Recheck& recheck) const {
        if (recheck.result == RecheckResult::Stays) return Branch::Stays;
        return recheck.result == RecheckResult::Rescue ? Branch::Rescue : Branch::TakenBack;
    }

    Taken operator()(const WorkerAdded& added) const {
        if (added.task == nullptr) return {};
        const bool isCore = added.reason == WorkerReason::Core;
        return endAt(added.task, isCore ? Branch::CoreWorker : Branch::ExtraWorker);
    }

    Taken operator()(const WorkerRefused& refused) const {
        if (refused.task == nullptr) return {};
        if (refused.cause == WorkerRefusal::OutOfThreads) {
            return endAt(refused.task, Branch::OutOfThreads);
        }
        const bool isCore = refused.reason == WorkerReason::Core;
        return passThrough(refused.task, isCore ? Branch::CoreRefused : Branch::NoWorker);
    }

    Taken operator()(const Reject& reject) const {
        const bool noRoom = isTomcat && latestOf(reject.task) == Branch::NoWorker;
        return endAt(reject.task, noRoom ? Branch::NoRoom : Branch::Rejected);
    }

    Taken operator()(const auto& /*other*/) const { return {}; }

    /// What a rejection policy puts in the queue is on no branch.
    [[nodiscard]] Taken accepted(const TaskLabel* task) const {
        if (isFirstOffer(task)) return endAt(task, Branch::Queued);
        return latestOf(task) == Branch::NoWorker ? endAt(task, Branch::Forced) : Taken{};
    }

    [[nodiscard]] bool isFirstOffer(const TaskLabel* task) const {
        const Taken before = latestOf(task);
        return before == Branch::AtCore || before == Branch::CoreRefused;
    }

    [[nodiscard]] Taken latestOf(const TaskLabel* task) const {
        const auto found = latest.find(recordOf(task).serial);
        return found == latest.end() ? Taken{} : found->second;
    }

    [[nodiscard]] Taken passThrough(const TaskLabel* task, Branch branch) const {
        return latest[recordOf(task).serial] = branch;
    }

    [[nodiscard]] Taken endAt(const TaskLabel* task, Branch branch) const {
        latest.erase(recordOf(task).serial);
        return branch;
    }
};

Taken scheduledBranch(const Event& event) {
    if (std::holds_alternative<Enqueue>(event)) return Branch::Scheduled;
    if (std::holds_alternative<Reject>(event)) return Branch::Rejected;
    const auto* added = std::get_if<WorkerAdded>(&event);
    const bool forTask = added != nullptr && (added->reason == WorkerReason::Prestart ||
                                              added->reason == WorkerReason::Rescue);
    return forTask ? Branch::Prestart : Taken{};
}

}  // namespace

BranchTracker::BranchTracker(const Scenario& scenario) : counts_(scenario.pools.size()) {
    for (const PoolSpec& pool : scenario.pools) flowcharts_.push_back(traitsOf(pool).flowchart);
}

std::optional<Branch> BranchTracker::follow(const Stamp& stamp, const Event& event) {
    const Flowchart chart = flowcharts_[stamp.pool];
    if (chart == Flowchart::None) return {};
    const Taken branch =
        chart == Flowchart::Scheduled
            ? scheduledBranch(event)
            : std::visit(ExecuteBranch{latest_, chart == Flowchart::Tomcat}, event);
    if (branch) ++counts_[stamp.pool][static_cast<std::size_t>(*branch)];
    return branch;
}

void BranchTracker::writeCounts(JsonWriter& json, std::size_t pool) const {
    json.beginObject();
    for (std::size_t branch = 0; branch < kBranchNames.size(); ++branch) {
        json.member(kBranchNames[branch], counts_[pool][branch]);
    }
    json.endObject();
}

}  // namespace poolscope::sim
