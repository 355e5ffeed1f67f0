#include "sim/analysis/findings/wait_graph.hpp"

#include <cstddef>
#include <map>

namespace poolscope::sim {
namespace {

using event::WaitReason;

/// The nodes are the waits, then the pools, then the resources. A node can go on as soon as any one
/// that it depends on can: a pool needs one worker, and a resource one holder.
class WaitGraph {
public:
    explicit WaitGraph(const Standstill& end)
        : firstPool_(end.waits.size()),
          firstResource_(firstPool_ + end.pools.size()),
          dependants_(firstResource_ + end.holders.size()),
          prospects_(dependants_.size(), Prospect::Deadlocked) {
        for (std::size_t wait = 0; wait < end.waits.size(); ++wait)
            noteBlockedTasks(wait, end.waits[wait].inTask);
        linkPools(end);
        for (std::size_t wait = 0; wait < end.waits.size(); ++wait)
            linkWait(wait, end.waits[wait], end.pools);
        for (std::size_t resource = 0; resource < end.holders.size(); ++resource) {
            if (end.allLeaked[resource]) {
                prospects_[firstResource_ + resource] = Prospect::Lost;
                continue;
            }
            for (const TaskRecord* holder : end.holders[resource])
                linkToRunningTask(firstResource_ + resource, *holder);
        }
    }

    std::vector<Prospect> solve() && {
        spread(Prospect::GoesOn, Prospect::GoesOn);
        spread(Prospect::Lost, Prospect::BehindLost);
        prospects_.resize(firstPool_);
        return std::move(prospects_);
    }

private:
    /// A task that its caller runs holds up the caller's own task too.
    void noteBlockedTasks(std::size_t wait, const TaskRecord* task) {
        for (; task != nullptr; task = task->ranOnCaller ? task->parent : nullptr)
            waitOfTask_[task->serial] = wait;
    }

    void linkPools(const Standstill& end) {
        std::vector<std::int64_t> waiting(end.pools.size());
        for (std::size_t wait = 0; wait < end.waits.size(); ++wait) {
            if (const auto pool = end.waits[wait].workerOf) {
                ++waiting[*pool];
                dependants_[wait].push_back(firstPool_ + *pool);
            }
        }
        for (std::size_t pool = 0; pool < end.pools.size(); ++pool) {
            if (end.pools[pool].mayGrow || end.pools[pool].threads > waiting[pool])
                prospects_[firstPool_ + pool] = Prospect::GoesOn;
        }
    }

    void linkWait(std::size_t node, const OpenWait& wait, const std::vector<PoolAtEnd>& pools) {
        if (wait.reason == WaitReason::Permit)
            return dependants_[firstResource_ + wait.subject].push_back(node);
        if (wait.reason == WaitReason::Carrier) {
            for (const std::size_t pinned : pools[wait.inTask->call->pool].pinning)
                dependants_[pinned].push_back(node);
            return;
        }
        const std::size_t pool = wait.task->call->pool;
        const bool needsPool = wait.reason == WaitReason::Room || wait.task->queued;
        if (wait.task->settled || (needsPool && pools[pool].threads == 0 && !pools[pool].mayGrow)) {
            prospects_[node] = Prospect::Lost;
        } else if (needsPool) {
            dependants_[firstPool_ + pool].push_back(node);
        } else {
            linkToRunningTask(node, *wait.task);
        }
    }

    void linkToRunningTask(std::size_t node, const TaskRecord& task) {
        const auto blocked = waitOfTask_.find(task.serial);
        if (blocked == waitOfTask_.end()) {
            prospects_[node] = Prospect::GoesOn;
        } else {
            dependants_[blocked->second].push_back(node);
        }
    }

    /// Gives `result` to every undecided node that depends, however indirectly, on a `seed`.
    void spread(Prospect seed, Prospect result) {
        std::vector<std::size_t> reached;
        for (std::size_t node = 0; node < prospects_.size(); ++node) {
            if (prospects_[node] == seed) reached.push_back(node);
        }
        for (std::size_t at = 0; at < reached.size(); ++at) {
            for (const std::size_t node : dependants_[reached[at]]) {
                if (prospects_[node] != Prospect::Deadlocked) continue;
                prospects_[node] = result;
                reached.push_back(node);
            }
        }
    }

    std::size_t firstPool_;
    std::size_t firstResource_;
    std::vector<std::vector<std::size_t>> dependants_;
    std::vector<Prospect> prospects_;
    std::map<std::uint64_t, std::size_t> waitOfTask_;
};

}  // namespace

std::vector<Prospect> prospects(const Standstill& end) { return WaitGraph(end).solve(); }

}  // namespace poolscope::sim
