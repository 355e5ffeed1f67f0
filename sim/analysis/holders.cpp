#include "sim/analysis/holders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/analysis/findings/needs.hpp"
#include "sim/analysis/findings/wording.hpp"
#include "sim/analysis/metrics/origin.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/support/ranking.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {
namespace {

constexpr int kDraws = 1000;
/// A longer timeline is a list of single tasks, of which none holds much.
constexpr std::size_t kLongestTimeline = 200;

std::vector<Nanos> drawsOf(const Distribution& distribution) {
    if (const auto* fixed = std::get_if<Fixed>(&distribution)) return {fixed->value};
    const Sampler sampler(distribution);
    Random random(1);
    std::vector<Nanos> draws(kDraws);
    for (Nanos& draw : draws) draw = sampler.draw(random);
    return draws;
}

double roughMean(const Distribution& distribution) {
    const std::vector<Nanos> draws = drawsOf(distribution);
    double sum = 0;
    for (const Nanos draw : draws) sum += static_cast<double>(draw);
    return sum / static_cast<double>(draws.size());
}

/// The time that one step takes in all.
struct StepTime {
    const KeyedCall* step;
    std::size_t origin;
    double time;
};

class StepTimes {
public:
    StepTimes(const Scenario& scenario, const Result& result)
        : scenario_(&scenario), result_(&result), calls_(keyedCalls(scenario)) {}

    /// Of the steps that take time while their task holds what `cause` is a lack of.
    [[nodiscard]] std::vector<StepTime> whileHolding(Cause cause) const {
        std::vector<StepTime> times;
        std::map<const Call*, std::pair<double, std::size_t>> runsAndOrigin;
        std::size_t source = 0;
        for (const KeyedCall& each : calls_) {
            const Call& call = *each.call;
            const bool isRequest = each.parent == nullptr && source < scenario_->sources.size();
            auto [runs, origin] = each.parent != nullptr ? runsAndOrigin[each.parent]
                                                         : std::pair(1.0, std::size_t{0});
            if (isRequest) runs = requestsOf(source);
            runs *= static_cast<double>(call.count.value_or(1));
            if (handsOverTask(call.verb))
                origin = isRequest ? source++ : originOfPool(*scenario_, call.pool);
            runsAndOrigin[&call] = {runs, origin};
            if (holds(each, cause)) times.push_back({&each, origin, timeOf(each, runs, origin)});
        }
        return times;
    }

private:
    [[nodiscard]] double requestsOf(std::size_t source) const {
        const std::string metric = "sources." + scenario_->sources[source].name + ".wait.count";
        return result_->value(metric).value_or(0);
    }

    static bool holds(const KeyedCall& each, Cause cause) {
        const Call& call = *each.call;
        if (cause.isLackOfThreads())
            return (handsOverTask(call.verb) ? call.pool : each.madeIn) == cause.index;
        return !handsOverTask(call.verb) &&
               (each.holds(cause.index) ||
                (call.verb == Verb::Use && call.resource == cause.index));
    }

    /// A measured wait is given whole to each step that could have had it.
    [[nodiscard]] double timeOf(const KeyedCall& step, double runs, std::size_t origin) const {
        const Call& call = *step.call;
        const TimeSpent& spent = result_->timeSpent.origins[origin];
        if (call.verb == Verb::Call && call.latency) return runs * roughMean(*call.latency);
        if (call.verb == Verb::Call)
            return entryOrZero(spent.dependencies, call.dependency) +
                   entryOrZero(spent.sharing, call.dependency);
        if (call.verb == Verb::Get || invokesTasks(call.verb)) {
            double waited = 0;
            for (const double time : spent.tasks) waited += time;
            return waited;
        }
        const bool waitsWhileHolding = takesPermit(call) && !step.held.empty();
        return (waitsWhileHolding ? entryOrZero(spent.resources, call.resource) : 0) +
               (call.hasSteps ? 0 : runs * roughMean(call.duration));
    }

    const Scenario* scenario_;
    const Result* result_;
    std::vector<KeyedCall> calls_;
};

double measuredHold(const Scenario& scenario, const Result& result, Cause cause,
                    std::size_t origin) {
    if (!cause.isLackOfThreads()) return result.timeSpent.held[cause.index][origin];
    const bool isOfPool = poolOfOrigin(scenario, origin) == cause.index;
    return isOfPool ? result.timeSpent.origins[origin].running() : 0;
}

/// The dependencies that are called with a permit of one resource, and without.
struct CallsInHolds {
    CallsInHolds(const Scenario& scenario, std::size_t resource) {
        bool isNewHold = true;
        for (const KeyedCall& each : keyedCalls(scenario)) {
            const Call& call = *each.call;
            const bool isHeld = each.holds(resource);
            const bool takes = takesPermit(call) && call.resource == resource;
            isNewHold = isNewHold || (takes && !isHeld);
            sleeps = sleeps || (isHeld && call.verb == Verb::Sleep) ||
                     (takes && call.verb == Verb::Use && !call.hasSteps);
            if (call.verb != Verb::Call) continue;
            if (isHeld && std::exchange(isNewHold, false)) ofEachHold.emplace_back();
            (isHeld ? ofEachHold.back() : without).push_back(call.dependency);
        }
    }

    std::vector<std::vector<std::size_t>> ofEachHold;  ///< That makes any.
    std::vector<std::size_t> without;
    bool sleeps = false;  ///< Some hold spends a plain duration.
};

std::string stepText(const Scenario& scenario, const Call& step) {
    if (step.verb == Verb::Call)
        return "its call to " + scenario.dependencies[step.dependency].name;
    if (step.verb == Verb::Use) return "its use of " + scenario.resources[step.resource].name;
    if (handsOverTask(step.verb)) return "its task " + step.id;
    return fmt::format("its {} step", nameOf(step.verb));
}

}  // namespace

std::vector<HeldBy> holdersOf(const Scenario& scenario, const Result& result, Cause cause) {
    if (scenario.timeline.size() > kLongestTimeline) return {};
    const StepTimes steps(scenario, result);
    const std::vector<StepTime> times = steps.whileHolding(cause);
    std::vector<double> estimated(originCount(scenario));
    for (const StepTime& each : times) estimated[each.origin] += each.time;

    std::vector<HeldBy> holders;
    double total = 0;
    double longestStep = 0;
    for (const StepTime& each : times) {
        if (holders.empty() || holders.back().top != each.step->top) {
            holders.push_back({each.step->top});
            longestStep = 0;
        }
        // A request's time may come from a log, and then no duration tells it.
        const bool isWholeRequest = each.step->parent == nullptr && !each.step->call->hasSteps &&
                                    each.origin < scenario.sources.size();
        if (each.time == 0 && !isWholeRequest) continue;
        const double part = isWholeRequest ? 1 : each.time / estimated[each.origin];
        const double time = part * measuredHold(scenario, result, cause, each.origin);
        HeldBy& holder = holders.back();
        holder.share += time;
        total += time;
        if (time <= longestStep || each.step->parent == nullptr) continue;
        longestStep = time;
        holder.step = each.step->call;
        holder.stepKey = each.step->key;
    }
    std::vector<double> places;
    places.reserve(holders.size());
    for (const HeldBy& holder : holders) places.push_back(-holder.share);
    std::vector<HeldBy> ranked;
    for (const std::size_t at : ranking(places)) {
        if (holders[at].share <= 0) break;
        ranked.push_back(holders[at]);
        ranked.back().share /= total;
    }
    return ranked;
}

std::string holderText(const Scenario& scenario, const Result& result, Cause cause) {
    const std::vector<HeldBy> holders = holdersOf(scenario, result, cause);
    if (holders.empty()) return "";
    const HeldBy& most = holders.front();
    const bool isWholeUse = most.step != nullptr && !cause.isLackOfThreads() &&
                            most.step->verb == Verb::Use && most.step->resource == cause.index;
    const std::string what = cause.isLackOfThreads()
                                 ? "the busy threads"
                                 : "the busy " + permitNoun(scenario.resources[cause.index]) + "s";
    const bool isLock = cause.kind == Cause::Kind::Lock;
    if (holders.size() == 1 && (most.step == nullptr || isWholeUse)) return "";
    std::string text = fmt::format(" {} holds {}", most.top->id, isLock ? "it" : what);
    if (holders.size() > 1)
        text = fmt::format(" {} holds {} of {}", most.top->id, roughPercentText(most.share),
                           isLock ? "the lock's busy time" : what);
    if (most.step == nullptr) return text + ".";
    if (isWholeUse) return fmt::format("{}, in {}.", text, most.stepKey);
    return fmt::format("{}{} mostly in {} ({}).", text, holders.size() > 1 ? "," : "",
                       stepText(scenario, *most.step), most.stepKey);
}

std::vector<bool> ownDependencies(const Scenario& scenario, std::size_t resource) {
    std::vector<bool> own(scenario.dependencies.size());
    if (scenario.resources[resource].lock) return own;
    const CallsInHolds calls(scenario, resource);
    // Queries are the calls that a hold begins and ends with, unless they are written as durations.
    for (const std::vector<std::size_t>& called : calls.ofEachHold) {
        if (!calls.sleeps && called.front() == called.back()) own[called.front()] = true;
        for (const std::size_t at : called)
            own[at] = own[at] || scenario.dependencies[at].capacity != kUnlimited;
    }
    const bool hasNone = std::count(own.begin(), own.end(), true) == 0;
    for (const std::vector<std::size_t>& called : calls.ofEachHold) {
        if (!calls.sleeps && hasNone) own[called.front()] = true;
    }
    for (const std::size_t at : calls.without) own[at] = false;
    return own;
}

Nanos roughPercentile(const Distribution& distribution, double rank) {
    const std::vector<Nanos> draws = drawsOf(distribution);
    const auto place = static_cast<std::size_t>(rank * static_cast<double>(draws.size() - 1));
    return draws[ranking(draws)[place]];
}

}  // namespace poolscope::sim
