#include "sim/study/tune/trial.hpp"

#include <limits>

#include "sim/replay/simulate.hpp"
#include "sim/study/runs/batch.hpp"
#include "sim/study/runs/headroom.hpp"
#include "sim/study/runs/sample.hpp"
#include "sim/study/runs/seeds.hpp"

namespace poolscope::sim {
namespace {

constexpr int kMoreSeeds = 4;
/// An objection counts like a bound that is missed by this share.
constexpr double kObjectionDistance = 0.001;
/// Twenty seeds cannot show that a miss is rarer than one in twenty. Passing them with a little
/// more load can.
constexpr int kMarginPercent = 2;

Summary judged(Summary summary, const Scenario& scenario) {
    if (summary.fault && summary.fault->kind == Fault::Kind::BadInput) summary.fault->raise();
    failUnexpectedHangs(summary);
    // An `expect` that asks for trouble is not to be overruled for getting it.
    if (!setsGoal(scenario)) summary.objections.clear();
    return summary;
}

Scenario under(const Scenario& scenario, int percent, int length) {
    return underOtherLoad(length > 1 ? lengthened(scenario, length).value() : scenario, percent);
}

/// A longer run would only thin out a spike.
int longRunOf(const Scenario& scenario) {
    return hasSteadyLoad(scenario) && lengthened(scenario, kLongRun) ? kLongRun : 1;
}

}  // namespace

Summary playUntilFailure(const Scenario& scenario, Seeds seeds, const Workers& workers,
                         const std::atomic<bool>* abandoned) {
    Tally tally;
    Summary summary;
    runInOrder(seeds.runs, "run", workers, [&](std::size_t run) -> Delivery {
        return [&, sample = playOnce(scenario, seeds.first + run)] {
            tally.add(sample);
            summary = judged(tally.summary(seeds.random), scenario);
            return summary.isHealthy() && (abandoned == nullptr || !*abandoned);
        };
    });
    return summary;
}

Summary playInFull(const Scenario& scenario, Seeds seeds, const Workers& workers) {
    return judged(playSeeds(scenario, seeds, workers), scenario);
}

std::vector<StressTest> stressTests(const Scenario& scenario, Seeds seeds, int headroomPercent) {
    std::vector<StressTest> trials;
    if (headroomPercent > 0)
        trials.push_back(
            {headroomPercent, 1, {seeds.first, seeds.random ? 2 * seeds.runs : 1, seeds.random}});
    StressTest last{headroomPercent, longRunOf(scenario), seeds};
    if (seeds.random) {
        last.seeds = {seedsAfter(seedsAfter(seeds)).first, kMoreSeeds * seeds.runs};
        if (!scenario.sources.empty()) last.percent += kMarginPercent;
    }
    if (seeds.random || last.length > 1) trials.push_back(last);
    return trials;
}

std::optional<Summary> failureIn(const StressTest& trial, const Scenario& scenario,
                                 const Workers& workers) {
    const Scenario tried = under(scenario, trial.percent, trial.length);
    // Most settings that fail do so at once.
    Summary summary = playUntilFailure(tried, {trial.seeds.first, 1, trial.seeds.random}, workers);
    if (summary.isHealthy() && trial.seeds.runs > 1)
        summary = playUntilFailure(tried, {trial.seeds.first + 1, trial.seeds.runs - 1}, workers);
    if (summary.isHealthy()) return std::nullopt;
    return summary;
}

std::optional<Headroom> headroomOf(const Scenario& scenario, Seeds seeds) {
    if (scenario.sources.empty()) return std::nullopt;
    const auto play = [&](const Conditions& run) {
        return playInFull(under(scenario, run.percent, run.length), {run.seed, 1, seeds.random},
                          {});
    };
    HeadroomSearch search{.bears = [&](const Conditions& run) { return play(run).isHealthy(); },
                          .passing = 0};
    for (int run = 0; run < seeds.runs; ++run) search.runs.push_back({seeds.first + run});
    if (const int length = longRunOf(scenario); length > 1)
        search.runs.insert(search.runs.begin() + 1, {seeds.first, 0, length});
    const LoadBorne borne = findHeadroom(search);
    if (!borne.beyond) return Headroom{borne.percent};
    return Headroom{borne.percent, play(*borne.beyond), borne.beyond->length};
}

std::vector<Assumption> assumptionsOf(const Answer& answer) {
    const Scenario& scenario = answer.scenario;
    std::vector<Assumption> assumptions = assumptionsOf(scenario);
    if (!answer.headroom || scenario.dependencies.empty()) return assumptions;
    assumeUnlimitedDependencies(assumptions, scenario, simulate(scenario).demand,
                                simulate(underOtherLoad(scenario, answer.headroom->percent)).demand,
                                "At the headroom");
    return assumptions;
}

double distanceFromPassing(const Summary& summary) {
    if (summary.fault) return std::numeric_limits<double>::infinity();
    double distance = summary.objections.empty() ? 0 : kObjectionDistance;
    for (const Judgement& judgement : summary.judgements) {
        if (judgement.failures > 0) distance += overshoot(judgement.worst);
    }
    return distance;
}

}  // namespace poolscope::sim
