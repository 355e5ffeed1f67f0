#include "sim/study/tune/trial.hpp"

#include <limits>

#include "sim/study/runs/batch.hpp"
#include "sim/study/runs/load.hpp"
#include "sim/study/runs/sample.hpp"
#include "sim/study/runs/seeds.hpp"

namespace poolscope::sim {
namespace {

constexpr int kLonger = 10;
constexpr int kMoreSeeds = 4;
/// Twenty seeds cannot show that a miss is rarer than one in twenty. Passing them with a little
/// more load can.
constexpr int kMarginPercent = 2;

Summary judged(Summary summary) {
    if (summary.fault && summary.fault->kind == Fault::Kind::BadInput) summary.fault->raise();
    failUnexpectedHangs(summary);
    return summary;
}

}  // namespace

Summary playUntilFailure(const Scenario& scenario, Seeds seeds, const Workers& workers,
                         const std::atomic<bool>* abandoned) {
    Tally tally;
    Summary summary;
    runInOrder(seeds.runs, "run", workers, [&](std::size_t run) -> Delivery {
        return [&, sample = playOnce(scenario, seeds.first + run, ExtraCheck::Backlog)] {
            tally.add(sample);
            summary = judged(tally.summary(seeds.random));
            return summary.passed() && (abandoned == nullptr || !*abandoned);
        };
    });
    return summary;
}

Summary playInFull(const Scenario& scenario, Seeds seeds, const Workers& workers) {
    return judged(playSeeds(scenario, seeds, workers));
}

std::vector<StressTest> stressTests(const Scenario& scenario, Seeds seeds, int headroomPercent) {
    std::vector<StressTest> trials;
    if (headroomPercent > 0)
        trials.push_back(
            {headroomPercent, 1, {seeds.first, seeds.random ? 2 * seeds.runs : 1, seeds.random}});
    StressTest last{headroomPercent, lengthened(scenario, kLonger) ? kLonger : 1, seeds};
    if (seeds.random) {
        last.seeds = {seedsAfter(seedsAfter(seeds)).first, kMoreSeeds * seeds.runs};
        if (!scenario.sources.empty()) last.percent += kMarginPercent;
    }
    if (seeds.random || last.length > 1) trials.push_back(last);
    return trials;
}

std::optional<Summary> failureIn(const StressTest& trial, const Scenario& scenario,
                                 const Workers& workers) {
    const Scenario tried = underOtherLoad(
        trial.length > 1 ? lengthened(scenario, trial.length).value() : scenario, trial.percent);
    // Most settings that fail do so at once, and one run also shows whether a backlog grows.
    Summary summary = playUntilFailure(tried, {trial.seeds.first, 1, trial.seeds.random}, workers);
    if (summary.passed() && !summary.fellBehind && trial.seeds.runs > 1)
        summary = playUntilFailure(tried, {trial.seeds.first + 1, trial.seeds.runs - 1}, workers);
    if (summary.passed() && !summary.fellBehind) return std::nullopt;
    return summary;
}

double distanceFromPassing(const Summary& summary) {
    if (summary.fault) return std::numeric_limits<double>::infinity();
    double distance = 0;
    for (const Judgement& judgement : summary.judgements) {
        if (judgement.failures > 0) distance += overshoot(judgement.worst);
    }
    return distance;
}

}  // namespace poolscope::sim
