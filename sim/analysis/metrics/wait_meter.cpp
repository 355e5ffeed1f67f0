#include "sim/analysis/metrics/wait_meter.hpp"

#include <algorithm>
#include <numeric>

namespace poolscope::sim {
namespace {

using event::WaitOutcome;
using event::WaitReason;

double& entryOf(std::vector<double>& list, std::size_t index) {
    if (index >= list.size()) list.resize(index + 1);
    return list[index];
}

double listSum(const std::vector<double>& list) {
    return std::accumulate(list.begin(), list.end(), 0.0);
}

}  // namespace

WaitMeter::WaitMeter(const Scenario& scenario)
    : scenario_(&scenario),
      accounts_(originCount(scenario)),
      resources_(scenario.resources.size()),
      atOnce_(resources_.size()),
      dependencies_(scenario.dependencies.size()),
      ownPool_(scenario.pools.size()) {}

double WaitMeter::measured(Nanos from, Nanos to) const {
    return static_cast<double>(std::max<Nanos>(0, to - std::max(from, scenario_->warmUp)));
}

double WaitMeter::heldBack(Nanos from, Nanos to, Nanos work) const {
    const Nanos length = to - from;
    if (length <= work) return 0;
    return measured(from, to) * static_cast<double>(length - work) / static_cast<double>(length);
}

[[gnu::flatten]] void WaitMeter::on(Nanos now, const event::WaitEnd& event) {
    if (event.inTask == nullptr) return;
    const bool remounted = lastCarrierWait_.to == now && lastCarrierWait_.from >= event.since &&
                           lastCarrierWait_.serial == event.inTask->serial;
    charge(event, event.since, remounted ? lastCarrierWait_.from : now);
    lastCarrierWait_ = {event.inTask->serial, event.since,
                        event.reason == WaitReason::Carrier ? now : kNotYet};
    if (event.reason == WaitReason::Permit) notePermitWait(now, event);
    if (event.reason == WaitReason::Dependency)
        noteCall(event.subject, event.since, now, event.outcome);
    if (event.reason == WaitReason::Task)
        noteOwnPoolWait(event, event.since, now, event.outcome == WaitOutcome::TimedOut);
}

void WaitMeter::charge(const event::Wait& wait, Nanos from, Nanos to) {
    Account& account = accountOf(*wait.inTask);
    const double time = measured(from, to);
    if (wait.inTask->started == kNotYet) account.beforeStart += time;
    switch (wait.reason) {
        case WaitReason::Task:
        case WaitReason::Termination:
            entryOf(account.tasks, wait.subject) += time;
            break;
        case WaitReason::Room:
            entryOf(account.room, wait.subject) += time;
            break;
        case WaitReason::Permit:
            entryOf(account.resources, wait.subject) += time;
            break;
        case WaitReason::Dependency: {
            const double sharing = wait.work > 0 ? heldBack(from, to, wait.work) : 0;
            if (sharing > 0) entryOf(account.sharing, wait.subject) += sharing;
            entryOf(account.dependencies, wait.subject) += time - sharing;
            break;
        }
        case WaitReason::Connection:
            account.outside += time;
            break;
        case WaitReason::Carrier:
            account.carrier += time;
            break;
    }
}

void WaitMeter::notePermitWait(Nanos now, const event::WaitEnd& wait) {
    const bool acquired = wait.outcome == WaitOutcome::Done;
    if (acquired && now >= scenario_->warmUp) --atOnce_[wait.subject];
    if (wait.since < scenario_->warmUp) return;
    ResourceTotals& resource = resources_[wait.subject];
    (acquired ? resource.wait.whole : resource.wait.cutShort).add(now - wait.since);
    if (wait.outcome == WaitOutcome::TimedOut) ++resource.timeouts;
}

void WaitMeter::noteCall(std::size_t dependency, Nanos from, Nanos to, WaitOutcome outcome) {
    if (from < scenario_->warmUp) return;
    DependencyTotals& totals = dependencies_[dependency];
    ++totals.calls;
    if (outcome == WaitOutcome::TimedOut) ++totals.timeouts;
    if (outcome == WaitOutcome::Failed) ++totals.failures;
    const std::vector<Outage>& outages = scenario_->dependencies[dependency].outages;
    const bool inOutage = std::any_of(outages.begin(), outages.end(), [from](const Outage& outage) {
        return outage.from <= from && from < outage.to;
    });
    DependencyTotals::Calls& calls = inOutage ? totals.inOutage : totals.usual;
    ++calls.count;
    calls.time += static_cast<double>(to - from);
}

void WaitMeter::noteOwnPoolWait(const event::Wait& wait, Nanos from, Nanos to, bool timedOut) {
    if (wait.task == nullptr || wait.inTask->ranOnCaller || wait.inTask->call->pool != wait.subject)
        return;
    const bool started = wait.task->started != kNotYet;
    const double time = measured(std::max(from, wait.task->due), started ? wait.task->started : to);
    if (time == 0) return;
    OwnPoolWaits& waits = ownPool_[wait.subject];
    if (waits.since == kNotYet) waits = {.first = taskId(*wait.task), .since = from};
    waits.time += time;
    if (timedOut && !started) ++waits.timeouts;
}

void WaitMeter::stop(Nanos end, const RunView& view) {
    const std::vector<OpenWait> waits = view.waits();
    for (std::size_t at = 0; at < waits.size(); ++at) {
        const OpenWait& wait = waits[at];
        if (wait.inTask == nullptr) continue;
        const bool wantsCarrier = at + 1 < waits.size() && waits[at + 1].inTask == wait.inTask;
        charge(wait, wait.since, wantsCarrier ? waits[at + 1].since : end);
        if (wait.reason == WaitReason::Permit && wait.since >= scenario_->warmUp)
            resources_[wait.subject].wait.open.add(end - wait.since);
        if (wait.reason == WaitReason::Dependency)
            noteCall(wait.subject, wait.since, end, WaitOutcome::Done);
        if (wait.reason == WaitReason::Task) noteOwnPoolWait(wait, wait.since, end, false);
    }

    // What the CPUs held back and no ended step accounts for belongs to those still computing.
    double rest = view.cpus().waiting.during(0).area;
    std::int64_t computing = 0;
    for (const Account& account : accounts_) {
        rest -= account.cpus;
        computing += account.computing;
    }
    for (Account& account : accounts_) {
        if (rest > 0 && account.computing > 0)
            account.cpus +=
                rest * static_cast<double>(account.computing) / static_cast<double>(computing);
    }
}

void WaitMeter::finish(const TaskMeter& tasks) {
    for (std::size_t origin = 0; origin < accounts_.size(); ++origin) {
        Account& account = accounts_[origin];
        const TaskMeter::Stays stays = tasks.staysOf(origin);
        account.working = std::max(0.0, stays.running - (account.total() - account.beforeStart));
        account.queued = std::max(0.0, stays.queued - account.beforeStart);
    }
    for (std::size_t at = 0; at < resources_.size(); ++at) {
        if (atOnce_[at] > 0) resources_[at].wait.whole.add(0, atOnce_[at]);
    }
    for (const TimeSpent& pool : accounts().pools) {
        const double own = pool.working + listSum(pool.dependencies);
        const double all = pool.total() - listSum(pool.tasks);
        ownFraction_.push_back(all > 0 ? own / all : 0);
    }
}

TimeSpent WaitMeter::emptyAccount() const {
    return {.resources = std::vector<double>(resources_.size()),
            .dependencies = std::vector<double>(dependencies_.size()),
            .tasks = std::vector<double>(ownPool_.size()),
            .room = std::vector<double>(ownPool_.size()),
            .sharing = std::vector<double>(dependencies_.size())};
}

TimeAccounts WaitMeter::accounts() const {
    TimeAccounts all{std::vector(ownPool_.size(), emptyAccount()), emptyAccount()};
    for (std::size_t origin = 0; origin < accounts_.size(); ++origin) {
        all.pools[poolOfOrigin(*scenario_, origin)].add(accounts_[origin]);
        if (origin < scenario_->sources.size()) all.requests.add(accounts_[origin]);
    }
    return all;
}

double WaitMeter::ownTime(std::size_t origin) const {
    const Account& account = accounts_[origin];
    return std::inner_product(account.tasks.begin(), account.tasks.end(), ownFraction_.begin(),
                              account.working + listSum(account.dependencies));
}

}  // namespace poolscope::sim
