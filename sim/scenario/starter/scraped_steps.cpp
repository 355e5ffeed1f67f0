#include "sim/scenario/starter/scraped_steps.hpp"

#include <algorithm>
#include <cmath>

namespace poolscope::sim::input {
namespace {

constexpr double kNegligible = 0.001;   ///< Of a request's time.
constexpr double kWorthASource = 0.05;  ///< Of what was measured.
constexpr double kBackgroundRate = 10;
/// The deviation of a step that competes, over its mean. With more, one run's mean is unsteady.
constexpr double kWidestSpread = 2;

/// Parts of a request's time.
struct Shares {
    std::vector<double> held;  ///< For each of the scrape's uses.
    double computeAlone = 0;
    double computeHolding = 0;  ///< While it holds the longest-held of those.
    double stretch = 1;         ///< Sharing the CPUs made computing take this many times as long.
};

/// By Erlang's formula for processors that are shared equally.
double stretchOn(int cpus, double busy) {
    constexpr double kBusiest = 0.9;
    constexpr int kManyCpus = 1'000;
    if (cpus > kManyCpus) return 1;
    busy = std::min(busy, kBusiest * cpus);
    double blocked = 1;
    for (int cpu = 1; cpu <= cpus; ++cpu) blocked = busy * blocked / (cpu + busy * blocked);
    const double waits = blocked / (1 - busy / cpus * (1 - blocked));
    return 1 + waits / (cpus - busy);
}

/// `busy` is the requests' own time in a second.
Shares sharesOf(const ScrapedService& scraped, double busy) {
    Shares shares;
    if (!(busy > 0)) return {std::vector<double>(scraped.uses.size())};
    double rest = 1;
    for (const ScrapedUse& use : scraped.uses) {
        shares.held.push_back(std::min(use.held / busy, rest));
        rest -= shares.held.back();
    }
    const double compute = std::min(scraped.busyCpus.value_or(0) / busy, 1.0);
    if (compute == 0) return shares;
    if (scraped.cpus)
        shares.stretch = std::min(stretchOn(*scraped.cpus, *scraped.busyCpus), 1 / compute);
    shares.computeAlone = std::min(compute, rest / shares.stretch);
    shares.computeHolding = compute - shares.computeAlone;
    return shares;
}

std::vector<DraftStep> stepsOf(const DraftTime& whole, const Shares& shares,
                               const std::vector<ScrapedUse>& uses) {
    const auto longest = std::max_element(shares.held.begin(), shares.held.end());
    double rest = 1 - shares.computeAlone * shares.stretch;
    double squares = shares.computeAlone * shares.computeAlone;
    for (const double held : shares.held) {
        rest -= held;
        squares += held * held;
    }
    // The steps draw their times apart, so each must vary more for their sum to vary as much.
    const double spread = whole.stddev / whole.mean / std::sqrt(squares + rest * rest);
    std::vector<DraftStep> steps;
    const auto add = [&](std::vector<DraftStep>& list, Verb verb, double share, double most) {
        const double mean = share * whole.mean;
        if (share > kNegligible || (verb == Verb::Compute && share > 0))
            list.push_back({.verb = verb, .time = DraftTime{mean, mean * std::min(spread, most)}});
    };
    add(steps, Verb::Compute, shares.computeAlone, kWidestSpread);
    for (auto held = shares.held.begin(); held != shares.held.end(); ++held) {
        if (!(*held > 0)) continue;
        const double computing = held == longest ? shares.computeHolding : 0;
        DraftStep use{Verb::Use, uses[held - shares.held.begin()].resource};
        add(use.steps, Verb::Compute, computing, kWidestSpread);
        add(use.steps, Verb::Sleep, *held - computing * shares.stretch, kWidestSpread);
        if (use.steps.empty()) use.time = DraftTime{*held * whole.mean};
        steps.push_back(std::move(use));
    }
    add(steps, Verb::Sleep, rest, spread);
    return steps;
}

/// It keeps `busy` of something in use, evenly, since nothing shows how it varies.
DraftSource backgroundOf(Verb verb, const std::string& resource, double busy, double rate) {
    constexpr double kLeastRate = 0.1;
    constexpr double kMostRate = 1'000;
    rate = std::clamp(rate, kLeastRate, kMostRate);
    return {.name = "other work with " + (resource.empty() ? "the CPUs" : resource),
            .pool = std::string(kBackgroundPool),
            .rate = rate,
            .evenly = true,
            .steps = {{verb, resource, DraftTime{busy / rate * kSecond}}}};
}

}  // namespace

ScrapedWork workIn(const ScrapedService& scraped) {
    double rate = 0;
    double busy = 0;
    for (const ScrapedLoad& load : scraped.loads) {
        if (load.pool != scraped.loads[0].pool || !load.durations) continue;
        rate += load.rate;
        busy += load.rate * load.durations->mean / kSecond;
    }
    if (!(busy > 0)) return {};
    double held = 0;
    double waiting = 0;
    for (const ScrapedUse& use : scraped.uses) {
        held += use.held;
        waiting += use.waiting;
    }
    // Any more than this was the wait of other work.
    waiting = held > 0 ? std::clamp(busy - held, 0.0, waiting) : 0;
    return {rate, (busy - waiting) / rate, waiting / busy};
}

std::vector<DraftSource> spreadUse(const ScrapedService& scraped, double meanSeconds,
                                   std::vector<DraftSource>& sources) {
    const double rate = workIn(scraped).rate;
    const double busy = rate * meanSeconds;
    const Shares shares = sharesOf(scraped, busy);
    const double compute = shares.computeAlone + shares.computeHolding;
    const bool holdsAny =
        std::any_of(shares.held.begin(), shares.held.end(), [](double held) { return held > 0; });
    for (DraftSource& source : sources)
        if (const DraftTime whole = *source.steps[0].time;
            whole.mean > 0 && (holdsAny || compute > 0))
            source.steps = stepsOf(whole, shares, scraped.uses);

    std::vector<DraftSource> background;
    for (std::size_t i = 0; i < scraped.uses.size(); ++i) {
        const ScrapedUse& use = scraped.uses[i];
        const double left = use.held - shares.held[i] * busy;
        const double others = use.takenPerSecond - rate;
        if (left > kWorthASource * use.held)
            background.push_back(
                backgroundOf(Verb::Use, use.resource, left, others > 0 ? others : kBackgroundRate));
    }
    const double cpus = scraped.busyCpus.value_or(0);
    if (const double left = cpus - compute * busy; left > kWorthASource * cpus)
        background.push_back(backgroundOf(Verb::Compute, "", left, kBackgroundRate));
    return background;
}

}  // namespace poolscope::sim::input
