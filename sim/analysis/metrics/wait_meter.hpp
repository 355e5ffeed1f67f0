#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/analysis/metrics/task_meter.hpp"
#include "sim/analysis/result.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

struct ResourceTotals {
    Times wait;  ///< Of every acquire, even one that found a permit free.
    std::int64_t timeouts = 0;
};

struct DependencyTotals {
    struct Calls {
        std::int64_t count = 0;
        double time = 0;

        [[nodiscard]] double mean() const {
            return count == 0 ? 0 : time / static_cast<double>(count);
        }
    };

    std::int64_t calls = 0;
    std::int64_t timeouts = 0;
    std::int64_t failures = 0;
    Calls usual;
    Calls inOutage;

    [[nodiscard]] bool hadSlowOutage() const {
        constexpr double kLeastSlowdown = 1.5;
        return usual.count > 0 && inOutage.mean() >= kLeastSlowdown * usual.mean();
    }
};

/// The waits of one pool's tasks for others that still stood in its queue.
struct OwnPoolWaits {
    double time = 0;
    std::int64_t timeouts = 0;
    std::string first{};  ///< The id of the first task that was waited for.
    Nanos since = kNotYet;
};

/// Adds up what tasks waited for after the warm-up.
class WaitMeter {
public:
    explicit WaitMeter(const Scenario& scenario);

    void on(Nanos /*now*/, const auto& /*other*/) {}

    void on(Nanos now, const event::Permit& event) {
        if (event.action == event::PermitAction::Acquires && now >= scenario_->warmUp)
            ++atOnce_[event.resource];
    }
    void on(Nanos /*now*/, const event::ComputeBegin& event) { ++accountOf(*event.task).computing; }
    void on(Nanos now, const event::ComputeEnd& event) {
        Account& account = accountOf(*event.task);
        --account.computing;
        if (now - event.since > event.work) account.cpus += heldBack(event.since, now, event.work);
    }
    void on(Nanos now, const event::WaitEnd& event);

    /// Takes in the waits that are still open, while their tasks exist.
    void stop(Nanos end, const RunView& view);

    void finish(const TaskMeter& tasks);

    // After finish().

    [[nodiscard]] const TimeSpent& ofOrigin(std::size_t origin) const { return accounts_[origin]; }
    [[nodiscard]] TimeAccounts accounts() const;
    [[nodiscard]] const ResourceTotals& ofResource(std::size_t at) const { return resources_[at]; }
    [[nodiscard]] const DependencyTotals& ofDependency(std::size_t at) const {
        return dependencies_[at];
    }
    [[nodiscard]] const OwnPoolWaits& ownPoolWaits(std::size_t pool) const {
        return ownPool_[pool];
    }

    /// What the origin's tasks would have taken with nothing to queue for, their children included.
    [[nodiscard]] double ownTime(std::size_t origin) const;

private:
    struct Account : TimeSpent {
        double beforeStart = 0;  ///< The part of its waits that tasks spent before they ran.
        std::int64_t computing = 0;
    };

    /// A virtual thread's wait ends only once it has a carrier again.
    struct CarrierWait {
        std::uint64_t serial = 0;
        Nanos from = 0;
        Nanos to = kNotYet;
    };

    Account& accountOf(const TaskRecord& task) { return accounts_[task.origin]; }
    [[nodiscard]] double measured(Nanos from, Nanos to) const;
    /// The measured part of what the stretch took beyond its work.
    [[nodiscard]] double heldBack(Nanos from, Nanos to, Nanos work) const;
    [[nodiscard]] TimeSpent emptyAccount() const;
    void charge(const event::Wait& wait, Nanos from, Nanos to);
    void notePermitWait(Nanos now, const event::WaitEnd& wait);
    void noteCall(std::size_t dependency, Nanos from, Nanos to, event::WaitOutcome outcome);
    void noteOwnPoolWait(const event::Wait& wait, Nanos from, Nanos to, bool timedOut);

    const Scenario* scenario_;
    std::vector<Account> accounts_;  ///< By origin. Their lists stay empty until they are needed.
    std::vector<ResourceTotals> resources_;
    std::vector<std::int64_t> atOnce_;  ///< For each resource, the acquires that did not wait.
    std::vector<DependencyTotals> dependencies_;
    std::vector<OwnPoolWaits> ownPool_;
    std::vector<double> ownFraction_;  ///< For each pool, of its tasks' time.
    CarrierWait lastCarrierWait_;
};

}  // namespace poolscope::sim
