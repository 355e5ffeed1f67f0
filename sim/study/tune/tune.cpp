#include "sim/study/tune/tune.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <span>
#include <utility>

#include "sim/study/runs/metric_choice.hpp"
#include "sim/study/runs/seeds.hpp"
#include "sim/study/tune/candidates.hpp"
#include "sim/study/tune/trial.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

/// Of the settings that fail their confirmation, so many of the last are reported.
constexpr std::size_t kUnconfirmedShown = 3;

using Settings = std::vector<std::size_t>;
using Scored = std::vector<std::pair<double, std::size_t>>;

/// By score, and otherwise as given.
Settings lowestFirst(const Scored& scored) {
    const auto isLower = [&](std::size_t one, std::size_t other) {
        return scored[one].first < scored[other].first;
    };
    Settings settings;
    for (const std::size_t at : ranking(scored.size(), isLower))
        settings.push_back(scored[at].second);
    return settings;
}

class Search {
public:
    Search(const Variants& variants, const Survey& survey, const Workers& workers,
           int headroomPercent)
        : variants_(&variants),
          survey_(&survey),
          workers_(&workers),
          headroomPercent_(headroomPercent) {}

    /// The settings that pass, by the metric's mean. All have to be played to know it.
    Settings rankByMetric(const Settings& settings, std::size_t metric) {
        Scored passing;
        screen(settings, [&](std::size_t setting, const Summary& summary) {
            constexpr double kNoValue = std::numeric_limits<double>::infinity();
            passing.emplace_back(summary.estimates[metric].mean.value_or(kNoValue), setting);
            return true;
        });
        return lowestFirst(passing);
    }

    /// The first of the settings that passes, and then passes again on new seeds.
    std::optional<Answer> firstConfirmed(std::span<const std::size_t> settings) {
        while (!settings.empty()) {
            std::optional<Answer> answer;
            settings =
                settings.subspan(screen(settings, [&](std::size_t setting, const Summary& summary) {
                    answer = Answer{.setting = setting, .search = summary};
                    return false;
                }));
            if (answer && confirm(*answer)) return answer;
        }
        return std::nullopt;
    }

    /// The settings that failed their confirmation, and those of `others` that fail.
    [[nodiscard]] std::vector<Miss> missesAmong(const Settings& others) const {
        std::vector<Miss> misses = unconfirmed_;
        for (const std::size_t setting : others) {
            const auto same = [setting](const Miss& miss) { return miss.setting == setting; };
            if (survey_->impossible.contains(setting)) continue;
            if (std::any_of(misses.begin(), misses.end(), same)) continue;
            Miss miss = playedInFull(setting);
            if (!miss.summary.isHealthy()) misses.push_back(std::move(miss));
        }
        return misses;
    }

    /// When no setting passed. A setting was dropped at its first failure, so its distance is a
    /// lower bound, and only those that could still be the closest are played in full.
    [[nodiscard]] Miss closestMiss() const {
        if (closestUnconfirmed_) return *closestUnconfirmed_;
        Scored bounds;
        for (const auto& each : distances_) bounds.emplace_back(each.second, each.first);
        std::optional<Miss> closest;
        for (const std::size_t setting : lowestFirst(bounds)) {
            if (closest && distances_.at(setting) >= distanceFromPassing(closest->summary)) break;
            keepCloser(closest, playedInFull(setting));
        }
        return closest.value();
    }

    [[nodiscard]] std::size_t tried() const { return distances_.size(); }

private:
    static void keepCloser(std::optional<Miss>& closest, Miss miss) {
        if (!closest || distanceFromPassing(miss.summary) < distanceFromPassing(closest->summary)) {
            closest = std::move(miss);
        }
    }

    /// Plays the settings in order, each up to its first failure, while `passes` returns true.
    /// Returns how many it played.
    template <class Handler>
    std::size_t screen(std::span<const std::size_t> settings, Handler passes) {
        std::size_t played = 0;
        std::atomic<bool> over = false;
        runInOrder(settings.size(), "setting", *workers_, [&](std::size_t index) -> Delivery {
            const std::size_t setting = settings[index];
            Summary summary =
                playUntilFailure(variants_->build(setting), survey_->seeds[setting], {}, &over);
            return [&, setting, summary = std::move(summary)] {
                ++played;
                distances_[setting] = distanceFromPassing(summary);
                over = summary.isHealthy() && !passes(setting, summary);
                return !over;
            };
        });
        return played;
    }

    bool confirm(Answer& answer) {
        const Seeds seeds = survey_->seeds[answer.setting];
        answer.scenario = variants_->build(answer.setting);
        if (seeds.random) {
            answer.confirmation = playInFull(answer.scenario, seedsAfter(seeds), *workers_);
            if (!answer.confirmation->isHealthy())
                return refuse({answer.setting, true, *answer.confirmation});
        }
        answer.trials = stressTests(answer.scenario, seeds, headroomPercent_);
        for (const StressTest& trial : answer.trials) {
            if (std::optional<Summary> failure = failureIn(trial, answer.scenario, *workers_))
                return refuse({answer.setting, true, std::move(*failure), trial});
        }
        return true;
    }

    bool refuse(Miss miss) {
        if (unconfirmed_.size() == kUnconfirmedShown) unconfirmed_.erase(unconfirmed_.begin());
        keepCloser(closestUnconfirmed_, miss);
        unconfirmed_.push_back(std::move(miss));
        return false;
    }

    [[nodiscard]] Miss playedInFull(std::size_t setting) const {
        return {setting, false,
                playInFull(variants_->build(setting), survey_->seeds[setting], *workers_)};
    }

    const Variants* variants_;
    const Survey* survey_;
    const Workers* workers_;
    int headroomPercent_;
    std::map<std::size_t, double> distances_;  ///< From passing, of each setting that was tried.
    std::vector<Miss> unconfirmed_;
    std::optional<Miss> closestUnconfirmed_;
};

/// The setting that is next in cheapness, and the grid's neighbours.
Settings nearestTo(std::size_t setting, const Grid& grid, const Settings& cheapestFirst) {
    Settings nearest = grid.neighboursOf(setting);
    const auto place = std::find(cheapestFirst.begin(), cheapestFirst.end(), setting);
    if (place != cheapestFirst.begin()) nearest.insert(nearest.begin(), *std::prev(place));
    return nearest;
}

/// The headroom must hold on the seeds of both the search and the confirmation.
void describe(Answer& answer) {
    Seeds seeds = answer.search.seeds;
    if (answer.confirmation) seeds.runs += answer.confirmation->seeds.runs;
    answer.headroom = headroomOf(answer.scenario, seeds);
}

Tuning outline(const Variants& variants, const Survey& survey) {
    if (survey.first.expect.empty()) {
        throw InputError(fmt::format(
            "{}: tune needs something to aim for; add \"expect\" to the scenario, as in "
            "\"expect\": {{\"latency.p99\": \"<= 300ms\"}}",
            survey.first.file));
    }
    return {.name = survey.first.name,
            .grid = variants.grid,
            .metrics = metricNames(survey.first),
            .seeds = survey.typicalSeeds(),
            .skipped = survey.impossible.size(),
            .assumptions = assumptionsOf(survey.first)};
}

}  // namespace

Tuning tune(const Variants& variants, int runs, const std::string& minimize, const Workers& workers,
            int headroomPercent) {
    const std::optional<std::size_t> axis = variants.grid.findAxis(minimize);
    const Candidates candidates = listCandidates(variants, runs, axis, workers);
    Tuning tuning = outline(variants, candidates.survey);
    tuning.minimized = minimize;
    if (headroomPercent > 0 && candidates.survey.first.sources.empty())
        throw InputError(candidates.survey.first.file +
                         ": --headroom needs a source, whose load can be turned up; add one, or "
                         "leave the option out");

    Search search(variants, candidates.survey, workers, headroomPercent);
    Settings order = candidates.cheapestFirst;
    if (!axis && minimize != kFewestThreads) {
        tuning.minimizedMetric = requireMetric(tuning.metrics, minimize, "--minimize");
        order = search.rankByMetric(order, *tuning.minimizedMetric);
    }
    tuning.best = search.firstConfirmed(order);
    tuning.tried = search.tried();
    if (tuning.best) {
        const std::size_t best = tuning.best->setting;
        describe(*tuning.best);
        tuning.assumptions = assumptionsOf(*tuning.best);
        tuning.misses =
            search.missesAmong(nearestTo(best, variants.grid, candidates.cheapestFirst));
    } else {
        tuning.misses = {search.closestMiss()};
    }
    return tuning;
}

}  // namespace poolscope::sim
