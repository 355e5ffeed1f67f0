#include "sim/study/diagnose/diagnose.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <tuple>
#include <utility>

#include "sim/study/diagnose/blame.hpp"
#include "sim/study/diagnose/capacity.hpp"
#include "sim/study/diagnose/cause.hpp"
#include "sim/study/diagnose/cure.hpp"
#include "sim/study/diagnose/goal.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostAlternatives = 2;
/// Success rates that are closer than this count as the same.
constexpr double kSameSuccess = 0.001;

/// Retries are the root cause if no more than this part of the failures remains without them.
constexpr double kHarmLeftByStorm = 1.0 / 3;

double successOf(const Observation& observed) {
    return observed.result.value("requests.successRate").value_or(1);
}

/// Of the sources that the goal is about, if it names only sources; otherwise of all.
double successInGoal(const Scenario& scenario, const Observation& observed) {
    double least = 1;
    for (const Expectation& each : scenario.expect) {
        const auto named = std::find_if(
            scenario.sources.begin(), scenario.sources.end(), [&](const Source& source) {
                return each.metric.find("sources." + source.name + ".") != std::string::npos;
            });
        if (named == scenario.sources.end()) return successOf(observed);
        least = std::min(least,
                         valueOf(observed.result, "sources", named->name, "requests.successRate"));
    }
    return least;
}

/// Cures first: those that give up no requests for it, then those with room to spare. The order is
/// otherwise kept, in which the root cause's own remedies lead.
void rank(std::vector<Experiment>& experiments, const Scenario& scenario) {
    double best = 0;
    for (const Experiment& each : experiments) {
        if (each.cures) best = std::max(best, successInGoal(scenario, each.observed));
    }
    std::vector<std::tuple<bool, bool, int>> places;
    for (const Experiment& each : experiments) {
        const bool givesUp =
            each.cures && successInGoal(scenario, each.observed) < best - kSameSuccess;
        places.emplace_back(!each.cures, givesUp, -each.sparePercent);
    }
    std::vector<Experiment> unranked = std::exchange(experiments, {});
    for (const std::size_t at : ranking(places)) experiments.push_back(std::move(unranked[at]));
}

class Investigation {
public:
    Investigation(const Lab& lab, Diagnosis& diagnosis, int runs, int jobs)
        : lab_(&lab), diagnosis_(&diagnosis), runs_(runs), workers_{jobs} {}

    void findCauseAndCure() {
        std::optional<Cause> limit;
        const Blame blame = findBlame(*lab_, diagnosis_->asItIs, 0, Suspects::All, workers_);
        nameCauses(blame);
        if (!diagnosis_->causes.empty()) limit = diagnosis_->causes.front();
        std::vector<Remedy> remedies = remediesOf(blame);
        if (!blame.root.empty() && blame.root.front().isRoom()) addStorms(remedies);
        for (Remedy& change : obviousChanges(scenario(), result(), blame.root))
            remedies.push_back(std::move(change));
        tryAll(remedies, true);
        rank(diagnosis_->experiments, scenario());
        const Experiment* cure = diagnosis_->cure();
        const bool hasRoom =
            cure != nullptr && (cure->sparePercent > 0 || scenario().sources.empty());
        if (!hasRoom && !blame.root.empty()) addRoom(blame.root);
        diagnosis_->capacity.limit = limit;
    }

private:
    [[nodiscard]] const Scenario& scenario() const { return lab_->scenario(); }
    [[nodiscard]] const Result& result() const { return diagnosis_->asItIs.result; }

    void nameCauses(const Blame& blame) {
        Limits named = blame.root;
        for (const Limit limit : blame.alternatives) {
            if (!limit.isRoom()) named.push_back(limit);
        }
        for (const Limit limit : named) {
            Cause cause = causeOf(scenario(), result(), limit);
            std::vector<Cause>& causes = diagnosis_->causes;
            const auto same = [&](const Cause& known) {
                return known.id == cause.id && known.subject == cause.subject;
            };
            if (std::none_of(causes.begin(), causes.end(), same))
                causes.push_back(std::move(cause));
        }
        diagnosis_->chain = chainOfWaits(scenario(), result());
    }

    /// A lack of room may only set off the trouble. Where retries do most of the harm, they lead.
    void addStorms(std::vector<Remedy>& remedies) {
        const double success = successOf(diagnosis_->asItIs);
        for (const Limit limit : limitsMet(scenario(), result())) {
            if (limit.kind != Limit::Kind::Retries) continue;
            const Observation calm = lab_->observe(without(scenario(), Limits{limit}));
            if (!calm.stopped.empty() || 1 - successOf(calm) >= kHarmLeftByStorm * (1 - success))
                continue;
            Cause cause = causeOf(scenario(), result(), limit);
            cause.message += fmt::format(" Without them {} of the requests succeed, and not {}.",
                                         percentText(successOf(calm)), percentText(success));
            diagnosis_->causes.insert(diagnosis_->causes.begin(), std::move(cause));
            remedies.push_back(remediesFor(scenario(), result(), limit).front());
        }
    }

    [[nodiscard]] std::vector<Remedy> remediesOf(const Blame& blame) const {
        std::vector<Remedy> remedies;
        const auto addUsual = [&](const Limits& limits) {
            if (auto remedy = combinedRemedy(scenario(), result(), limits))
                remedies.push_back(std::move(*remedy));
        };
        if (blame.root.size() == 1) {
            remedies = remediesFor(scenario(), result(), blame.root.front());
        } else {
            addUsual(blame.root);
        }
        for (std::size_t at = 0; at < std::min(blame.alternatives.size(), kMostAlternatives); ++at)
            addUsual({blame.alternatives[at]});
        return remedies;
    }

    /// The search for the capacity is the longest piece of work, so it goes along with these.
    void tryAll(const std::vector<Remedy>& remedies, bool withCapacity) {
        const std::size_t first = withCapacity ? 1 : 0;
        runInOrder(first + remedies.size(), "", workers_, [&](std::size_t at) -> Delivery {
            if (at < first) {
                return [this, capacity = findCapacity(*lab_, false)] {
                    diagnosis_->capacity = capacity;
                    return true;
                };
            }
            return [this, tried = tryRemedy(*lab_, remedies[at - first], runs_)] {
                if (tried) record(*tried);
                return true;
            };
        });
    }

    /// A guess that happens to cure says nothing beside the sized cure of the same keys.
    void record(const Experiment& tried) {
        const auto sameKey = [](const Setting& one, const Setting& other) {
            return one.key == other.key;
        };
        std::vector<Experiment>& all = diagnosis_->experiments;
        const auto repeats = [&](const Experiment& known) {
            return known.cures == tried.cures && known.sparePercent >= tried.sparePercent &&
                   std::equal(known.settings.begin(), known.settings.end(), tried.settings.begin(),
                              tried.settings.end(), sameKey);
        };
        if (std::none_of(all.begin(), all.end(), repeats)) all.push_back(tried);
    }

    /// The root cause has no cure with room to spare. More of several things at once may.
    void addRoom(const Limits& root) {
        for (const int percent : {kSparePercent, 0}) {
            if (percent == 0 ? diagnosis_->cure() != nullptr : scenario().sources.empty()) continue;
            const Observation failing = lab_->observe(scenario(), percent);
            const Limits room =
                findBlame(*lab_, failing, percent, Suspects::RoomOnly, workers_).root;
            const std::optional<Remedy> remedy = combinedRemedy(scenario(), result(), room);
            if (!remedy || room == root) continue;
            tryAll({*remedy}, false);
            rank(diagnosis_->experiments, scenario());
        }
    }

    const Lab* lab_;
    Diagnosis* diagnosis_;
    int runs_;
    Workers workers_;
};

/// A chosen goal passes over problems that no room takes away. They still make a service sick.
bool hasLastingProblem(Diagnosis& diagnosis) {
    if (diagnosis.goal.origin == ServiceGoal::Origin::Expect) return false;
    const Result& result = diagnosis.asItIs.result;
    for (const Finding& finding : result.findings) {
        if (finding.severity == Severity::Problem && finding.id == FindingId::SlowDependency)
            diagnosis.causes.push_back({"dependency", finding.subject, finding.message});
    }
    return result.hasProblem();
}

}  // namespace

Diagnosis diagnose(const ScenarioFile& file, const std::vector<Setting>& fixed, int runs,
                   const Workers& workers) {
    Lab lab(file, fixed, [&workers](std::int64_t done) {
        if (workers.progress) workers.progress(static_cast<std::size_t>(done), 0, "run");
    });
    Diagnosis diagnosis{.asItIs = lab.observe(lab.scenario())};
    if (!diagnosis.asItIs.stopped.empty()) throw LimitError(diagnosis.asItIs.stopped);
    lab.aimFor(goalFor(lab, diagnosis.asItIs));
    diagnosis.scenario = lab.scenario();
    diagnosis.goal = lab.goal();
    if (lab.goal().origin != ServiceGoal::Origin::Expect)
        diagnosis.asItIs = lab.observe(lab.scenario());

    if (!diagnosis.asItIs.meetsGoal()) {
        Investigation(lab, diagnosis, runs, workers.jobs).findCauseAndCure();
    } else {
        diagnosis.healthy = !hasLastingProblem(diagnosis);
        diagnosis.capacity = findCapacity(lab, true);
    }
    diagnosis.runs = lab.runs();
    return diagnosis;
}

}  // namespace poolscope::sim
