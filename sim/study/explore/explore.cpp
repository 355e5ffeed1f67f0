#include "sim/study/explore/explore.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>

#include "sim/study/explore/samplers.hpp"
#include "sim/study/explore/simplify.hpp"
#include "sim/study/explore/token.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Simplifying costs hundreds of runs, so it is kept for the outcomes that a report leads with.
constexpr std::size_t kOutcomesSimplified = 12;

constexpr std::size_t kInvariantFailure = 0;

/// `kind` is kInvariantFailure, or 1 + the index of an expectation.
bool fails(const Result& result, std::size_t kind) {
    return kind == kInvariantFailure ? !result.violations.empty()
                                     : !result.verdicts[kind - 1].passed;
}

/// The schedules that have one thing in common.
struct Group {
    std::uint64_t key = 0;
    std::int64_t count = 0;
    std::int64_t firstSeen = 0;
    Schedule simplest;
    Effort effort;

    void add(const Path& path, std::uint64_t common, std::int64_t number) {
        const Effort pathEffort = effortOf(path);
        if (count == 0) *this = {.key = common, .firstSeen = number};
        if (count++ > 0 && pathEffort >= effort) return;
        simplest = scheduleOf(path);
        effort = pathEffort;
    }
};

class Explorer {
public:
    Explorer(const Scenario& scenario, const ExploreOptions& options)
        : scenario_(scenario), options_(options), tokens_(scenario), ordinary_(replay({})) {}

    Exploration run() && {
        report_.name = scenario_.name;
        report_.seed = scenario_.seed;
        report_.preemptions = options_.preemptions;
        if (options_.strategy == Strategy::Auto) search((options_.schedules + 1) / 2);
        if (options_.strategy == Strategy::Search) {
            search(options_.schedules);
        } else if (!report_.reach.exhaustive) {
            sample();
        }
        describeOutcomes();
        for (const auto& [kind, group] : failures_) describeFailure(group);
        return std::move(report_);
    }

private:
    [[nodiscard]] Trial replay(const Schedule& schedule) const {
        ScheduleChooser chooser(schedule);
        return playTrial(scenario_, chooser);
    }

    void search(int budget) {
        BoundedSearch search(options_.preemptions, static_cast<std::size_t>(budget));
        while (const std::optional<Schedule> schedule = search.next()) {
            const Trial trial = replay(*schedule);
            search.played(trial.path);
            count(trial, report_.searched);
        }
        report_.reach = search.reach();
    }

    void sample() {
        const Random streams = Random(scenario_.seed).branch("schedules");
        std::size_t steps = ordinary_.path.size();
        for (std::uint64_t number = 0; report_.schedules() < options_.schedules; ++number) {
            const bool byPriority = options_.strategy == Strategy::Auto
                                        ? number % 2 == 1
                                        : options_.strategy == Strategy::Priority;
            RandomChooser random(streams.branch(number));
            PriorityChooser priority(streams.branch(number), steps);
            const Trial trial =
                playTrial(scenario_, byPriority ? static_cast<Chooser&>(priority) : random);
            steps = std::max(steps, trial.path.size());
            count(trial, byPriority ? report_.priority : report_.random);
        }
    }

    void count(const Trial& trial, std::int64_t& tally) {
        ++tally;
        outcomes_[trial.outcome].add(trial.path, trial.outcome, report_.schedules());
        if (outcomes_.size() > limits::kOutcomes) {
            throw LimitError(
                fmt::format("{}: its schedules have more than {} different outcomes, which is the "
                            "limit. Use fewer tasks, or a lower --schedules.",
                            scenario_.file, countText(limits::kOutcomes)));
        }
        const Result& result = trial.result;
        for (std::size_t kind = 0; kind <= result.verdicts.size(); ++kind) {
            if (fails(result, kind)) failures_[kind].add(trial.path, kind, report_.schedules());
        }
        if (!result.violations.empty()) ++report_.violations;
        if (std::any_of(result.verdicts.begin(), result.verdicts.end(),
                        [](const Verdict& verdict) { return !verdict.passed; }))
            ++report_.unmet;
        if (options_.progress) options_.progress(static_cast<int>(report_.schedules()));
    }

    /// Plays the group's simplest schedule, made simpler still if `shows` is given.
    Trial witness(const Group& group, Witnessed& witnessed,
                  const std::function<bool(const Trial&)>& shows) const {
        Trial trial = replay(group.simplest);
        if (shows) trial = replay(scheduleOf(simplify(scenario_, std::move(trial.path), shows)));
        witnessed = {tokens_.tokenOf(scheduleOf(trial.path)), effortOf(trial.path), group.count};
        trial.result.overview = {};
        return trial;
    }

    void describeOutcomes() {
        std::vector<const Group*> groups;
        for (const auto& [key, group] : outcomes_) groups.push_back(&group);
        const auto rank = [&](std::size_t at) {
            const Group& group = *groups[at];
            return std::tuple(group.key != ordinary_.outcome, -group.count, group.firstSeen);
        };
        const auto precedes = [&](std::size_t one, std::size_t other) {
            return rank(one) < rank(other);
        };
        for (const std::size_t at : ranking(groups.size(), precedes)) {
            const Group* group = groups[at];
            std::function<bool(const Trial&)> shows = [group](const Trial& trial) {
                return trial.outcome == group->key;
            };
            if (!options_.simplify || report_.outcomes.size() >= kOutcomesSimplified)
                shows = nullptr;
            Outcome& outcome = report_.outcomes.emplace_back();
            Trial trial = witness(*group, outcome, shows);
            outcome.ordinary = group->key == ordinary_.outcome;
            compareWithOrdinary(trial.tasks, outcome);
            outcome.result = std::move(trial.result);
        }
    }

    void compareWithOrdinary(const std::vector<TaskOutcome>& tasks, Outcome& outcome) const {
        const std::vector<TaskOutcome>& usual = ordinary_.tasks;
        std::set_difference(tasks.begin(), tasks.end(), usual.begin(), usual.end(),
                            std::back_inserter(outcome.changed));
        std::vector<TaskOutcome> absent;
        std::set_difference(
            usual.begin(), usual.end(), tasks.begin(), tasks.end(), std::back_inserter(absent),
            [](const TaskOutcome& one, const TaskOutcome& other) { return one.id < other.id; });
        for (const TaskOutcome& task : absent) outcome.absent.push_back(task.id);
    }

    void describeFailure(const Group& group) {
        Failure& failure = report_.failures.emplace_back();
        if (group.key != kInvariantFailure) failure.expectation = group.key - 1;
        failure.result = witness(group, failure, [&group](const Trial& trial) {
                             return fails(trial.result, group.key);
                         }).result;
    }

    const Scenario& scenario_;
    const ExploreOptions& options_;
    Tokens tokens_;
    Trial ordinary_;
    std::map<std::uint64_t, Group> outcomes_;
    std::map<std::size_t, Group> failures_;
    Exploration report_;
};

}  // namespace

Exploration explore(const Scenario& scenario, const ExploreOptions& options) {
    return Explorer(scenario, options).run();
}

}  // namespace poolscope::sim
