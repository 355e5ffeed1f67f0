#include "sim/view/run_view.hpp"

#include <algorithm>

#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {

using event::WaitReason;

RunView::RunView(const Scenario& scenario)
    : pools_(scenario.pools.size()),
      endsWithLastTask_(!scenario.until),
      several_(pools_.size() > 1),
      resources_(scenario.resources.size()),
      cpus_{.limit = scenario.machine.cpus},
      dependencies_(scenario.dependencies.size()),
      history_(scenario),
      activities_(pools_.size()),
      scenario_(&scenario) {
    const auto keep = [this](CapacityView& capacity) {
        history_.keep({&capacity.used, &capacity.waiting, &capacity.full});
    };
    for (std::size_t index = 0; index < pools_.size(); ++index) {
        PoolView& pool = pools_[index];
        pool.spec = scenario.pools[index];
        pool.nestsTasks = traitsOf(pool.spec).nestsTasks;
        history_.keep({&pool.queue, &pool.busy, &pool.threads, &pool.outside, &pool.rejections});
    }
    if (several_) history_.keep({&threads_, &queued_});
    for (std::size_t index = 0; index < resources_.size(); ++index) {
        resources_[index].limit = scenario.resources[index].permits;
        keep(resources_[index]);
        history_.keep({&resources_[index].leaked});
    }
    keep(cpus_);
    for (std::size_t index = 0; index < dependencies_.size(); ++index) {
        dependencies_[index].limit = scenario.dependencies[index].capacity;
        keep(dependencies_[index]);
        history_.keep({&dependencies_[index].awaited});
    }
}

std::vector<OpenWait> RunView::waits() const {
    std::vector<const Claims*> waiting;
    for (const Claims& claims : claims_) {
        if (!claims.waits.empty()) waiting.push_back(&claims);
    }
    std::sort(waiting.begin(), waiting.end(), [](const Claims* one, const Claims* other) {
        return one->thread->number() < other->thread->number();
    });
    std::vector<OpenWait> waits;
    for (const Claims* claims : waiting) {
        const SimThread& thread = *claims->thread;
        for (const Claims::Wait& wait : claims->waits) {
            OpenWait& open = waits.emplace_back(OpenWait{wait, wait.since, thread.name()});
            if (thread.group() >= 0) open.workerOf = static_cast<std::size_t>(thread.group());
        }
        waits.back().parked = thread.waiting() == Waiting::Parked;
    }
    return waits;
}

void RunView::apply(const At& at, const event::WorkerAdded& /*added*/) {
    at.pool.threads.add(1, at);
    if (several_) threads_.add(1, at);
}

void RunView::apply(const At& at, const event::Retire& retire) {
    at.pool.threads.add(-1, at);
    if (several_) threads_.add(-1, at);
    Retired& retired = at.pool.retired[static_cast<std::size_t>(retire.cause)];
    if (retired.count++ == 0) retired.first = at.now;
    retired.last = at.now;
}

void RunView::apply(const At& at, const event::Configure& settings) {
    PoolSpec& spec = at.pool.spec;
    spec.corePoolSize = settings.core;
    spec.maximumPoolSize = settings.maximum;
    spec.keepAliveTime = settings.keepAlive;
    spec.allowCoreThreadTimeOut = settings.allowCoreTimeOut;
}

[[gnu::flatten]] void RunView::apply(const At& at, const event::WaitBegin& begin) {
    countWaiter(at, begin, 1);
    if (begin.work > 0) dependencies_[begin.subject].enter(at);
    if (holdsThread(begin)) claimsOf(at.thread).waits.push_back({begin, at.now});
}

[[gnu::flatten]] void RunView::apply(const At& at, const event::WaitEnd& end) {
    countWaiter(at, end, -1);
    if (holdsThread(end)) claimsOf(at.thread).waits.pop_back();
}

void RunView::countWaiter(const At& at, const event::Wait& wait, std::int64_t change) {
    if (wait.reason == WaitReason::Permit) {
        CapacityView& resource = resources_[wait.subject];
        resource.count(resource.waiting, change, at);
    } else if (wait.reason == WaitReason::Dependency) {
        DependencyView& calls = dependencies_[wait.subject];
        (calls.limit == kUnlimited ? calls.used : calls.awaited).add(change, at);
    } else if (wait.reason == WaitReason::Connection) {
        pools_[wait.subject].outside.add(change, at);
    }
}

/// A task that a worker runs within a join is one more start, but the worker is busy only once.
void RunView::countNestedRun(Gauge::Clock clock, const SimThread& worker, Gauge& busy, int change) {
    int& runs = claimsOf(worker).runs;
    runs += change;
    if (runs == 0 || (change > 0 && runs > 1)) busy.add(-1, clock);
    if (change > 0) busy.add(1, clock);
}

RunView::Claims& RunView::claimsOf(const SimThread& thread) {
    if (thread.slot() >= claims_.size()) claims_.resize(thread.slot() + std::size_t{1});
    Claims& claims = claims_[thread.slot()];
    claims.thread = &thread;
    return claims;
}

}  // namespace poolscope::sim
