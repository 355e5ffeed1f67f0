#include "sim/study/runs/sample.hpp"

#include <algorithm>
#include <utility>

#include "sim/replay/simulate.hpp"

namespace poolscope::sim {
namespace {

Sample sampleOf(Result result) {
    Sample sample{result.seed,
                  {},
                  std::move(result.verdicts),
                  std::move(result.findings),
                  std::move(result.violations)};
    sample.objections = std::move(result.objections);
    sample.values.reserve(result.metrics.size());
    for (const Metric& metric : result.metrics) sample.values.push_back(metric.value);
    return sample;
}

bool isWorse(const Verdict& one, const Verdict& other) {
    return one.passed != other.passed ? !one.passed : overshoot(one) > overshoot(other);
}

FindingTally& tallyFor(FindingId id, std::vector<FindingTally>& tallies) {
    const auto found = std::find_if(tallies.begin(), tallies.end(), [id](const FindingTally& each) {
        return each.example.id == id;
    });
    return found != tallies.end() ? *found : tallies.emplace_back(FindingTally{{id}});
}

}  // namespace

Sample playOnce(Scenario scenario, std::uint64_t seed, ExtraCheck check) {
    scenario.seed = seed;
    Sample sample{seed};
    const RunOptions options{.checkInvariants = check == ExtraCheck::Invariants};
    sample.fault = faultOf([&] { sample = sampleOf(simulate(scenario, options)); });
    return sample;
}

void Tally::add(const Sample& sample) {
    if (summary_.fault) return;
    if (summary_.seeds.runs++ == 0) summary_.seeds.first = sample.seed;
    summary_.fault = sample.fault;
    if (sample.fault) return;

    means_.resize(sample.values.size());
    for (std::size_t metric = 0; metric < means_.size(); ++metric) {
        if (sample.values[metric]) means_[metric].add(*sample.values[metric]);
    }
    if (summary_.objections.empty()) summary_.objections = sample.objections;
    addVerdicts(sample);
    addFindings(sample);
    if (summary_.violations.empty()) summary_.violations = sample.violations;
}

void Tally::addVerdicts(const Sample& sample) {
    for (std::size_t index = 0; index < sample.verdicts.size(); ++index) {
        const Verdict& verdict = sample.verdicts[index];
        if (index == summary_.judgements.size())
            summary_.judgements.push_back({verdict, sample.seed});
        Judgement& judgement = summary_.judgements[index];
        if (isWorse(verdict, judgement.worst))
            judgement = {verdict, sample.seed, judgement.failures};
        if (!verdict.passed) ++judgement.failures;
    }
}

void Tally::addFindings(const Sample& sample) {
    const std::vector<Finding>& all = sample.findings;
    for (auto finding = all.begin(); finding != all.end(); ++finding) {
        const auto alike = [&](const Finding& other) { return other.id == finding->id; };
        if (std::find_if(all.begin(), finding, alike) != finding) continue;
        const auto count = static_cast<int>(std::count_if(finding, all.end(), alike));
        FindingTally& tally = tallyFor(finding->id, summary_.findings);
        const bool isGraver = finding->severity < tally.example.severity;
        if (tally.runs == 0 || isGraver ||
            (count > tally.most && finding->severity == tally.example.severity)) {
            tally.example = *finding;
            tally.seed = sample.seed;
        }
        tally.most = std::max(tally.most, count);
        ++tally.runs;
    }
}

Summary Tally::summary(bool random) const {
    Summary summary =
        summary_.fault ? Summary{.seeds = summary_.seeds, .fault = summary_.fault} : summary_;
    summary.seeds.random = random;
    if (summary.fault) return summary;
    summary.estimates.reserve(means_.size());
    for (const RunningMean& mean : means_) summary.estimates.push_back(mean.estimate(random));
    return summary;
}

}  // namespace poolscope::sim
