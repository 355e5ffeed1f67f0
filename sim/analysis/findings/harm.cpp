#include "sim/analysis/findings/harm.hpp"

#include <algorithm>

namespace poolscope::sim {
namespace {

constexpr double kTail = 0.99;
constexpr std::int64_t kRareLoss = 1'000;  // One task in this many.

// The least delay that is a problem: where the bounds on latency hold, and where there are none.
constexpr double kBarWithinBounds = 4;
constexpr double kBarWithoutBounds = 2;
// Where a bound on a time fails, or else clients gave up, no smaller delay is to blame.
constexpr double kLeastBarIfSlow = 0.05;
constexpr double kLeastBarIfGivenUp = 0.25;
constexpr double kAnyDelay = 1e-9;

bool isOneOfFew(std::int64_t count, std::int64_t total) { return count * kRareLoss < total; }

}  // namespace

GoalOutcome::GoalOutcome(const Meters& meters, const Result& result) {
    for (const Verdict& verdict : result.verdicts) {
        // A goal that diagnose chose must leave the findings as `run` gives them.
        const Bound& about = verdict.about;
        if (meters.scenario.goalIsChosen || !about.limitsHarm) continue;
        const bool failed = !verdict.passed && verdict.judged;
        const bool coversRun = verdict.passed && about.span == 0;
        if (about.isOnTime()) {
            timeMissed = timeMissed || failed;
            waitMissed = waitMissed || (failed && about.role == MetricRole::Wait);
            timeKept = timeKept || (coversRun && about.role == MetricRole::Latency);
        }
        if (about.role == MetricRole::SuccessRate ||
            (about.role == MetricRole::Refused && about.unit == Unit::Ratio)) {
            lossMissed = lossMissed || failed;
            lossKept = lossKept || coversRun;
        }
    }
    timeKept = timeKept && !timeMissed;
    lossKept = lossKept && !lossMissed;

    std::int64_t requests = 0;
    std::int64_t gaveUp = result.overdue;
    for (std::size_t origin = 0; origin < originCount(meters.scenario); ++origin) {
        const TaskTotals& totals = meters.tasks.ofOrigin(origin);
        tasks += totals.submitted();
        requests += totals.requests.total;
        gaveUp += totals.requests.timedOut;
    }
    clientsGaveUp = gaveUp > 0 && (lossMissed || !isOneOfFew(gaveUp, requests));
}

double GoalOutcome::bar(double worst) const {
    if (!missed()) return timeKept ? kBarWithinBounds : kBarWithoutBounds;
    // Something is wrong, so the largest delays are to blame unless they are too small to be.
    const double least = timeMissed ? kLeastBarIfSlow : kLeastBarIfGivenUp;
    return std::clamp(worst / 2, waitMissed ? kAnyDelay : least, 1.0);
}

bool GoalOutcome::minds(std::int64_t lost) const {
    return lost > 0 && !(lossKept && isOneOfFew(lost, tasks));
}

DelayScale::DelayScale(const Meters& meters, const GoalOutcome& goal) {
    double requestTime = 0;
    double requests = 0;
    for (std::size_t origin = 0; origin < originCount(meters.scenario); ++origin) {
        const TaskTotals& tasks = meters.tasks.ofOrigin(origin);
        const auto started = static_cast<double>(tasks.wait.whole.count());
        const auto unstarted = static_cast<double>(tasks.wait.open.count() + tasks.wait.unseen);
        const double own = meters.waits.ownTime(origin);
        origins_.push_back({started + unstarted, started == 0 ? 0 : own / started,
                            percentileOf(tasks.service.whole, kTail)});
        if (origin >= meters.scenario.sources.size()) continue;
        requestTime += own;
        requests += started;
    }
    // A tiny task that waits a small part of a typical request has lost no real time.
    if (!goal.missed())
        least_ = std::max<double>(kMillisecond, requests == 0 ? 0 : requestTime / requests);
}

double DelayScale::delay(std::size_t origin, double waited, double tail, bool tailInService) const {
    const Origin& of = origins_[origin];
    if (of.tasks == 0 || waited <= 0) return 0;
    const double own = std::max(of.own, least_);
    const double ownTail = std::max(2 * own, of.serviceTail - (tailInService ? tail : 0));
    // No more than 1% of the tasks can have waited 100 times their mean.
    const double mean = waited / of.tasks;
    return std::max(mean / own, std::min(tail, 100 * mean) / (2 * ownTail));
}

double DelayScale::delayWithin(std::size_t origin, double added, double tail) const {
    const Origin& of = origins_[origin];
    if (of.tasks == 0 || added <= 0) return 0;
    const double mean = added / of.tasks;
    const double own = std::max({of.own - mean, least_ - mean, 1.0 * kMillisecond});
    return std::max(mean, std::min(tail, 100 * mean) / 4) / own;
}

double tailOf(const Times& times) {
    Histogram all = times.samples();
    all.merge(times.open);
    return percentileOf(all, kTail);
}

}  // namespace poolscope::sim
