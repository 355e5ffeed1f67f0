#include "sim/study/diagnose/goal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/study/diagnose/lift.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Less than this is not worth a cure, however short the tasks are.
constexpr double kLeastAllowedWaitMillis = 25;
constexpr double kUsualSuccess = 0.999;
constexpr int kSeedsOfGoal = 3;

// Where requests fail whatever the room, a goal allows this many times as many, and this many
// standard deviations of chance.
constexpr double kFailuresAllowed = 1.25;
constexpr double kDeviationsAllowed = 4;
/// A source that loses more than this part of its requests is not being served.
constexpr double kMostFailures = 0.5;
/// More timeouts than this are not to be allowed for. They would also decide the p99.
constexpr double kMostTimeouts = 0.005;

constexpr std::string_view kEvenUnlimited = "Even with no limit on threads, connections or CPUs";

/// How one source's requests fare with no limit on room, over a few seeds.
struct BestCase {
    std::string scope;  ///< "requests." or "sources.web.requests.".
    std::optional<double> p99{};
    double requests = 0;  ///< In one run.
    double failed = 0;    ///< The part that did not succeed,
    double timedOut = 0;  ///< and that timed out.
};

/// Twice the time, rounded up to two digits.
Expectation latencyGoal(const std::string& metric, double millis) {
    const double allowed = std::max(2 * millis, millis + kLeastAllowedWaitMillis);
    double step = 1;
    while (allowed > 100 * step) step *= 10;
    const double bound = std::ceil(allowed / step) * step;
    return {metric, Relation::AtMost, bound,
            "<= " + exactTimeText(static_cast<Nanos>(bound) * kMillisecond)};
}

Expectation successGoal(const BestCase& best, double failed) {
    const double chance = std::sqrt(failed / std::max(best.requests, 1.0));
    const double least = kUsualSuccess - kFailuresAllowed * failed - kDeviationsAllowed * chance;
    const double bound = std::max(0.0, std::floor(1000 * least + 1e-6) / 1000);
    return {best.scope + "successRate", Relation::AtLeast, bound, ">= " + percentText(bound)};
}

/// Bounds that no run meets make each verdict tell how things stand.
Scenario probeOf(const Scenario& scenario, const std::vector<BestCase>& cases) {
    Scenario probe = without(scenario, allLimits(scenario));
    probe.goalIsChosen = true;
    probe.expect.clear();
    for (const BestCase& best : cases) {
        probe.expect.push_back({best.scope + "latency.p99", Relation::AtMost, 0});
        probe.expect.push_back({best.scope + "successRate", Relation::AtLeast, 1});
    }
    if (cases.empty()) probe.expect.push_back({"latency.p99", Relation::AtMost, 0});
    return probe;
}

/// With the work that had not ended, as long as that leaves a time at all.
std::optional<double> p99Of(const Verdict& verdict) {
    return verdict.judged && std::isfinite(*verdict.judged) ? verdict.judged : verdict.actual;
}

void addRun(BestCase& best, const Result& result, std::size_t source, int runs) {
    best.p99 = std::max(best.p99, p99Of(result.verdicts[2 * source]));
    const double requests = result.value(best.scope + "total").value_or(0);
    best.requests += requests / runs;
    best.failed += (1 - result.verdicts[2 * source + 1].judged.value_or(1)) / runs;
    best.timedOut +=
        result.value(best.scope + "timedOut").value_or(0) / std::max(requests, 1.0) / runs;
}

void addBounds(ServiceGoal& goal, const BestCase& best, bool othersAreServed) {
    if (best.requests == 0) return;
    const bool isServed = best.failed <= kMostFailures;
    const bool timesOut = best.timedOut > kMostTimeouts;
    const Expectation usual = successGoal(best, 0);
    const std::string reason = fmt::format("{}, {} of these requests fail or get no answer.",
                                           kEvenUnlimited, percentText(best.failed));
    // A hopeless source must not hide the cure for the others.
    if (!isServed && othersAreServed) return goal.outOfReach.push_back({usual, reason});
    if (best.p99 && isServed)
        goal.expect.push_back(latencyGoal(best.scope + "latency.p99", *best.p99));
    goal.expect.push_back(isServed && !timesOut ? successGoal(best, best.failed) : usual);
    if (goal.expect.back().bound < usual.bound && best.failed > 1 - kUsualSuccess)
        goal.outOfReach.push_back({usual, reason});
}

}  // namespace

ServiceGoal goalFor(const Lab& lab) {
    const Scenario& scenario = lab.scenario();
    if (setsGoal(scenario)) return {.expect = scenario.expect};
    ServiceGoal goal{scenario.expect.empty() ? ServiceGoal::Origin::Chosen
                                             : ServiceGoal::Origin::ChosenInstead};
    std::vector<BestCase> cases;
    for (const Source& source : scenario.sources)
        cases.push_back(
            {scenario.sources.size() == 1 ? "requests." : "sources." + source.name + ".requests."});
    const Scenario probe = probeOf(scenario, cases);
    const int runs = lab.isLarge() ? 1 : lab.affordableSeeds(kSeedsOfGoal);
    std::optional<double> p99OfTasks;
    std::optional<Expectation> fewInterrupted;
    for (int run = 0; run < runs; ++run) {
        const Observation observed = lab.observe(probe, lab.onSeed(run));
        if (!observed.stopped.empty()) break;
        const Result& result = observed.result;
        if (cases.empty()) p99OfTasks = std::max(p99OfTasks, p99Of(result.verdicts.front()));
        for (std::size_t at = 0; at < cases.size(); ++at) {
            addRun(cases[at], result, at, runs);
            const Source& source = scenario.sources[at];
            const auto count = [&](const char* leaf) {
                return valueOf(result, "sources", source.name, leaf);
            };
            const double most = std::floor(kMostCutShort * count("tasks.submitted"));
            if (run == 0 && source.cancelOnTimeout && count("tasks.interrupted") > most)
                fewInterrupted = {"sources." + source.name + ".tasks.interrupted", Relation::AtMost,
                                  most, fmt::format("<= {}", most)};
        }
    }
    const bool anyIsServed = std::any_of(cases.begin(), cases.end(), [](const BestCase& best) {
        return best.requests > 0 && best.failed <= kMostFailures;
    });
    for (const BestCase& best : cases) addBounds(goal, best, anyIsServed);
    if (p99OfTasks) goal.expect.push_back(latencyGoal("latency.p99", *p99OfTasks));
    if (fewInterrupted) goal.expect.push_back(*fewInterrupted);
    goal.expect.push_back({"tasks.lossRate", Relation::Less, 0.001, "< 0.1%"});
    return goal;
}

std::vector<OutOfReach> missedWithoutLimits(const Lab& lab) {
    std::vector<OutOfReach> missed;
    for (const Verdict& verdict : lab.unlimited().result.verdicts) {
        if (verdict.passed || !verdict.about.limitsHarm || isCost(verdict.about.role)) continue;
        std::string got = "it has no value";
        if (verdict.judged && !std::isfinite(*verdict.judged)) {
            got = "it falls on work that is cut short or never ends";
        } else if (verdict.judged && verdict.unit == Unit::Millis) {
            got = "it is " + timeText(std::llround(*verdict.judged * kMillisecond));
        } else if (verdict.judged) {
            got = "it is " +
                  (verdict.unit == Unit::Ratio ? percentText : numberText)(*verdict.judged);
        }
        missed.push_back({verdict.expectation, fmt::format("{}, {}.", kEvenUnlimited, got)});
    }
    return missed;
}

}  // namespace poolscope::sim
