#include "sim/scenario/starter/rare_sources.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/support/ranking.hpp"

namespace poolscope::sim::input {
namespace {

constexpr double kRareShare = 0.02;
constexpr std::size_t kMostSourcesOfAPool = 20;

/// What a source asks for in a second: requests, and the time of each kind of step.
using Demands = std::map<std::string, double>;

double addDemands(const std::vector<DraftStep>& steps, double rate, Demands& demands) {
    double all = 0;
    for (const DraftStep& step : steps) {
        const double often = rate * static_cast<double>(step.count);
        const double time =
            (step.time ? step.time->mean * often : 0) + addDemands(step.steps, often, demands);
        const std::string& subject = isStepOnly(step.verb) ? step.subject : step.pool;
        demands[std::string(nameOf(step.verb)) + " " + subject] += time;
        all += time;
    }
    return all;
}

/// For each source, the largest share that it has of any demand.
std::vector<double> largestShares(const std::vector<DraftSource>& sources) {
    std::vector<Demands> each;
    Demands all;
    for (const DraftSource& source : sources) {
        Demands own{{"requests", source.rate}};
        addDemands(source.steps, source.rate, own);
        for (const auto& [what, amount] : own) all[what] += amount;
        each.push_back(std::move(own));
    }
    std::vector<double> shares;
    for (const Demands& own : each) {
        double most = 0;
        for (const auto& [what, amount] : own)
            if (amount > 0) most = std::max(most, amount / all[what]);
        shares.push_back(most);
    }
    return shares;
}

bool areAlike(const DraftStep& one, const DraftStep& other) {
    // Two tasks of one list cannot have the same id, whatever else sets them apart.
    if (handsOverTask(one.verb) && handsOverTask(other.verb) && !one.subject.empty())
        return one.subject == other.subject;
    return one.verb == other.verb && one.subject == other.subject && one.pool == other.pool &&
           one.count == other.count;
}

/// While steps are added up, each time holds its first two moments, and no shape.
void addSteps(std::vector<DraftStep>& sum, std::vector<DraftStep> steps, double share) {
    auto next = sum.begin();
    for (DraftStep& step : steps) {
        if (step.time && infoOf(step.verb).has(key::kSteps))
            step.steps = {{.time = std::exchange(step.time, std::nullopt)}};
        const auto isLikeIt = [&](const DraftStep& other) { return areAlike(step, other); };
        auto same = std::find_if(next, sum.end(), isLikeIt);
        if (same == sum.end() && handsOverTask(step.verb) && !step.subject.empty())
            same = std::find_if(sum.begin(), sum.end(), isLikeIt);
        if (same == sum.end()) {
            same = sum.insert(next, step);
            same->time.reset();
            same->steps.clear();
        } else if (same < next) {
            addSteps(same->steps, std::move(step.steps), share);
            continue;
        }
        if (const auto& time = step.time) {
            if (!same->time) same->time = DraftTime();
            same->time->mean += share * time->mean;
            same->time->stddev += share * (time->mean * time->mean + time->stddev * time->stddev);
        }
        addSteps(same->steps, std::move(step.steps),
                 share * static_cast<double>(step.count) / static_cast<double>(same->count));
        next = same + 1;
    }
}

void finishSteps(std::vector<DraftStep>& steps) {
    for (DraftStep& step : steps) {
        if (auto& time = step.time)
            time->stddev = std::sqrt(std::max(0.0, time->stddev - time->mean * time->mean));
        finishSteps(step.steps);
    }
}

DraftSource merged(const std::vector<DraftSource>& rare, std::string name) {
    DraftSource other{.name = std::move(name),
                      .pool = rare[0].pool,
                      .log = rare[0].log,
                      .format = rare[0].format,
                      .route = rare[0].route.empty() ? "" : "*"};
    for (const DraftSource& source : rare) other.rate += source.rate;
    for (const DraftSource& source : rare) {
        const double share = other.rate > 0 ? source.rate / other.rate : 0;
        addSteps(other.steps, source.steps, share);
    }
    finishSteps(other.steps);
    return other;
}

void addSourcesOfPool(const std::vector<DraftSource>& own, const std::string& otherName,
                      std::vector<DraftSource>& result) {
    const std::vector<double> shares = largestShares(own);
    std::vector<bool> kept(own.size());
    std::size_t count = 0;
    for (const std::size_t i :
         ranking(own.size(), [&](std::size_t a, std::size_t b) { return shares[a] > shares[b]; })) {
        kept[i] = shares[i] >= kRareShare && count + 1 < kMostSourcesOfAPool &&
                  own[i].route != "*" && own[i].name != otherName;
        count += kept[i] ? 1 : 0;
    }
    std::vector<DraftSource> rare;
    for (const std::size_t i : ranking(
             own.size(), [&](std::size_t a, std::size_t b) { return own[a].rate > own[b].rate; }))
        (kept[i] ? result : rare).push_back(own[i]);
    if (!rare.empty()) result.push_back(rare.size() == 1 ? rare[0] : merged(rare, otherName));
}

}  // namespace

std::vector<DraftSource> withRareSourcesMerged(std::vector<DraftSource> sources) {
    std::vector<DraftSource> result;
    while (!sources.empty()) {
        const std::string pool = sources[0].pool;
        std::vector<DraftSource> own;
        for (DraftSource& source : std::exchange(sources, {}))
            (source.pool == pool ? own : sources).push_back(std::move(source));
        addSourcesOfPool(own, result.empty() ? "other" : "other in " + pool, result);
    }
    return result;
}

}  // namespace poolscope::sim::input
