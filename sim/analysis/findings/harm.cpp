#include "sim/analysis/findings/harm.hpp"

#include <algorithm>

#include "sim/analysis/verdicts.hpp"

namespace poolscope::sim {
namespace {

constexpr double kTail = 0.99;
constexpr std::int64_t kRareLoss = 1'000;  // One task in this many.

bool isOneOfFew(std::int64_t count, std::int64_t total) { return count * kRareLoss < total; }

}  // namespace

Goal::Goal(const Meters& meters, const Result& result) {
    for (const Verdict& verdict : result.verdicts) {
        const std::string_view metric = verdict.expectation.metric;
        const std::string_view family = metric.substr(0, metric.rfind('.'));
        const bool upper = isUpperBound(verdict.expectation);
        const bool failed = !verdict.passed && verdict.judged;
        const bool coversRun = verdict.passed && !metric.starts_with("windows.");
        if (upper && verdict.unit == Unit::Millis &&
            (family.ends_with("wait") || family.ends_with("latency") ||
             family.ends_with("service"))) {
            timeMissed = timeMissed || failed;
            waitMissed = waitMissed || (failed && family.ends_with("wait"));
            timeKept = timeKept || (coversRun && family.ends_with("latency"));
        }
        if (upper ? metric.ends_with("tasks.lossRate") : metric.ends_with(kSuccessRate)) {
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

double Goal::bar(double worst) const {
    if (!missed()) return timeKept ? 4 : 2;
    // Something is wrong, so the largest delays are to blame unless they are too small to be.
    const double least = timeMissed ? 0.05 : 0.25;
    return std::clamp(worst / 2, waitMissed ? 1e-9 : least, 1.0);
}

bool Goal::minds(std::int64_t lost) const {
    return lost > 0 && !(lossKept && isOneOfFew(lost, tasks));
}

Yardstick::Yardstick(const Meters& meters, const Goal& goal) {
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

double Yardstick::delay(std::size_t origin, double waited, double tail, bool tailInService) const {
    const Origin& of = origins_[origin];
    if (of.tasks == 0 || waited <= 0) return 0;
    const double own = std::max(of.own, least_);
    const double ownTail = std::max(2 * own, of.serviceTail - (tailInService ? tail : 0));
    // No more than 1% of the tasks can have waited 100 times their mean.
    const double mean = waited / of.tasks;
    return std::max(mean / own, std::min(tail, 100 * mean) / (2 * ownTail));
}

double Yardstick::delayWithin(std::size_t origin, double added, double tail) const {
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
