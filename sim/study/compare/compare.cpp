#include "sim/study/compare/compare.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/study/runs/metric_choice.hpp"
#include "sim/study/runs/sample.hpp"
#include "sim/study/runs/seeds.hpp"

namespace poolscope::sim {
namespace {

constexpr auto kUsualMetrics = std::to_array<std::string_view>(
    {"tasks.completed", "tasks.failed", "tasks.rejected", "tasks.discarded", "tasks.callerRan",
     "tasks.unfinished", "tasks.lossRate", "requests.timedOut", "wait.mean", "latency.p50",
     "latency.p99", "threads.peak", "threads.mean", "queue.peak", "throughput"});

std::vector<MetricName> commonMetrics(const std::vector<Contender>& contenders) {
    std::vector<MetricName> common = metricNames(contenders.front().scenario);
    for (const Contender& contender : contenders) {
        const std::vector<MetricName> own = metricNames(contender.scenario);
        const MetricIndexes places = indexesOf(own);
        std::erase_if(common,
                      [&](const MetricName& each) { return !places.contains(each.dotted); });
    }
    return common;
}

Seeds commonSeeds(const std::vector<Contender>& contenders, int runs) {
    Seeds seeds = seedsOf(contenders.front().scenario, runs);
    for (const Contender& contender : contenders) {
        if (seedsOf(contender.scenario, runs).random) seeds = {seeds.first, runs, true};
    }
    return seeds;
}

/// One contender's runs, cut down to the common metrics.
class Score {
public:
    Score(const Contender& contender, const std::vector<MetricName>& common)
        : contender_(&contender), differences_(common.size()) {
        const std::vector<MetricName> own = metricNames(contender.scenario);
        const MetricIndexes places = indexesOf(own);
        for (const MetricName& metric : common) places_.push_back(places.at(metric.dotted));
    }

    [[nodiscard]] Sample play(std::uint64_t seed) const {
        Sample sample = playOnce(contender_->scenario, seed);
        if (sample.fault) {
            Fault{sample.fault->kind, contender_->label + ": " + sample.fault->message}.raise();
        }
        const auto all = std::exchange(sample.values, {});
        for (const std::size_t place : places_) sample.values.push_back(all[place]);
        return sample;
    }

    /// `reference` is the first contender's run on the same seed.
    void add(const Sample& sample, const Sample& reference) {
        tally_.add(sample);
        for (std::size_t metric = 0; metric < places_.size(); ++metric) {
            if (!sample.values[metric] || !reference.values[metric]) continue;
            differences_[metric].add(*sample.values[metric] - *reference.values[metric]);
        }
    }

    [[nodiscard]] Policy policy(bool random) const {
        const Scenario& scenario = contender_->scenario;
        Policy policy{contender_->label, scenario.name, scenario.file, scenario.pools,
                      tally_.summary(random)};
        failUnexpectedHangs(policy.summary);
        for (const RunningMean& each : differences_)
            policy.differences.push_back(each.estimate(random));
        return policy;
    }

private:
    const Contender* contender_;
    std::vector<std::size_t> places_;
    Tally tally_;
    std::vector<RunningMean> differences_;
};

std::vector<Policy> playPaired(const Lineup& lineup, const Comparison& comparison,
                               const Workers& workers) {
    std::vector<Score> scores;
    for (const Contender& each : lineup.contenders) scores.emplace_back(each, comparison.metrics);
    Sample reference;
    runInOrder(
        scores.size() * comparison.seeds.runs, "run", workers, [&](std::size_t number) -> Delivery {
            const std::size_t index = number % scores.size();
            return [&, index,
                    sample = scores[index].play(comparison.seeds.first + number / scores.size())] {
                if (index == 0) reference = sample;
                scores[index].add(sample, reference);
                return true;
            };
        });
    std::vector<Policy> policies;
    policies.reserve(scores.size());
    for (const Score& score : scores) policies.push_back(score.policy(comparison.seeds.random));
    policies.front().differences.clear();
    return policies;
}

std::string nameOf(const std::vector<Contender>& contenders) {
    const std::string& first = contenders.front().scenario.name;
    const auto alike = [&](const Contender& each) { return each.scenario.name == first; };
    if (std::all_of(contenders.begin(), contenders.end(), alike)) return first;
    std::string name;
    for (const Contender& each : contenders) name += (name.empty() ? "" : " vs ") + each.label;
    return name;
}

std::vector<Expectation> allExpectations(const std::vector<Contender>& contenders) {
    std::vector<Expectation> all;
    for (const Contender& each : contenders) {
        all.insert(all.end(), each.scenario.expect.begin(), each.scenario.expect.end());
    }
    return all;
}

bool isZeroThroughout(const std::vector<Policy>& policies, std::size_t metric) {
    return std::all_of(policies.begin(), policies.end(), [metric](const Policy& policy) {
        return policy.summary.estimates[metric].mean.value_or(0) == 0;
    });
}

}  // namespace

Comparison compare(const Lineup& lineup, int runs, const std::vector<std::string>& metrics,
                   const Workers& workers) {
    const std::vector<Contender>& contenders = lineup.contenders;
    Comparison comparison{.name = nameOf(contenders),
                          .seeds = commonSeeds(contenders, runs),
                          .metrics = commonMetrics(contenders),
                          .notes = lineup.notes};
    const std::vector<ShownMetric> chosen =
        chooseMetrics(comparison.metrics, metrics, allExpectations(contenders), kUsualMetrics);
    comparison.policies = playPaired(lineup, comparison, workers);
    std::vector<std::size_t>& shown = comparison.shown;
    for (const ShownMetric& metric : chosen) {
        if (metric.wanted || !isZeroThroughout(comparison.policies, metric.index))
            shown.insert(std::upper_bound(shown.begin(), shown.end(), metric.index), metric.index);
    }
    return comparison;
}

}  // namespace poolscope::sim
