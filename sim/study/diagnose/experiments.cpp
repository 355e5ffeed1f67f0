#include "sim/study/diagnose/experiments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "sim/scenario/load.hpp"
#include "sim/study/diagnose/cure.hpp"
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/service_headroom.hpp"
#include "sim/support/ranking.hpp"

namespace poolscope::sim {
namespace {

using Experiments = std::vector<Experiment>;

constexpr std::size_t kMostAlternatives = 2;
/// Success rates that are closer than this count as the same.
constexpr double kSameSuccess = 0.001;
/// A change of code bears more than a setting if it bears this many times as much.
constexpr double kBearsMore = 1.1;
/// A source that is kept apart is given this many times its load, to see who suffers.
constexpr int kSurge = 3;
/// Another source suffers from that if its p99 grows this many times.
constexpr double kSuffers = 2;

/// Of the sources that the goal is about, if it names only sources; otherwise of all.
double successInGoal(const Scenario& scenario, const Result& result) {
    double least = 1;
    for (const Verdict& verdict : result.verdicts) {
        if (verdict.about.part != kOfSource) return 1 - failedShareOf(result);
        least =
            std::min(least, 1 - failedShareOf(result, scenario.sources[verdict.about.index].name));
    }
    return least;
}

/// Cures first, by what they need; then those that give up no requests, and those with load to
/// spare. The order is otherwise kept, in which the root cause's own remedies lead.
void rank(Experiments& experiments, const Scenario& scenario) {
    double best = 0;
    for (const Experiment& each : experiments) {
        if (each.cures) best = std::max(best, successInGoal(scenario, each.observed.result));
    }
    std::vector<std::tuple<bool, bool, ChangeNeeds, bool, int>> places;
    for (const Experiment& each : experiments) {
        const bool givesUp =
            each.cures && successInGoal(scenario, each.observed.result) < best - kSameSuccess;
        places.emplace_back(!each.cures, !each.isClosest, each.needs, givesUp, -each.sparePercent);
    }
    Experiments unranked = std::exchange(experiments, {});
    for (const std::size_t at : ranking(places)) experiments.push_back(std::move(unranked[at]));
}

/// A guess that happens to cure says nothing beside the sized cure of the same keys.
void record(Experiments& all, const Experiment& tried) {
    const auto sameKey = [](const Setting& one, const Setting& other) {
        return one.key == other.key;
    };
    const auto repeats = [&](const Experiment& known) {
        return known.cures == tried.cures && known.sparePercent >= tried.sparePercent &&
               std::equal(known.settings.begin(), known.settings.end(), tried.settings.begin(),
                          tried.settings.end(), sameKey);
    };
    if (std::none_of(all.begin(), all.end(), repeats)) all.push_back(tried);
}

Experiment* firstCure(Experiments& experiments, ChangeNeeds needs) {
    const auto found =
        std::find_if(experiments.begin(), experiments.end(),
                     [needs](const Experiment& each) { return each.cures && each.needs == needs; });
    return found == experiments.end() ? nullptr : &*found;
}

class ChangeSearch {
public:
    ChangeSearch(const Lab& lab, const Observation& failing, const Blame& blame, int runs)
        : lab_(&lab),
          result_(&failing.result),
          root_(blame.root),
          blamed_(blame.root),
          runs_(runs),
          mayCure_(blame.isProven) {
        for (const Cause cause : blame.alternatives) {
            if (blamed_.size() < root_.size() + kMostAlternatives) blamed_.push_back(cause);
        }
    }

    /// Settings, and hardware where those leave no load to spare.
    [[nodiscard]] Experiments trySettings() const {
        Experiments tried;
        bool hasSizedAll = false;
        for (const Cause cause : blamed_) {
            for (Remedy& remedy : settingsFor(scenario(), *result_, cause)) {
                const bool sizesAll = remedy.raisesOthers && remedy.choices.back().empty();
                if ((sizesAll && std::exchange(hasSizedAll, true)) ||
                    (lab_->isLarge() && hasFullCure(tried)))
                    continue;
                if (remedy.raisesOthers)
                    remedy.raises.insert(remedy.raises.end(), root_.begin(), root_.end());
                std::erase_if(remedy.raises, isHardware);
                attempt(remedy, tried);
            }
        }
        Causes room = root_;
        std::erase_if(room, isHardware);
        if (!hasSizedAll && !hasFullCure(tried))
            attempt({.raises = room, .raisesOthers = true}, tried);
        if (!hasFullCure(tried))
            attempt({.needs = ChangeNeeds::Hardware, .raises = root_, .raisesOthers = true}, tried);
        rank(tried, scenario());
        if (!tried.empty()) addHeadroom(tried.front());
        return tried;
    }

    /// Up to the first that cures, which is then `codeCure_`.
    Experiments tryCode() {
        Experiments tried;
        for (const Cause cause : blamed_) {
            for (const Remedy& remedy : codeChangesFor(scenario(), *result_, cause)) {
                attempt(remedy, tried);
                if (tried.empty() || !tried.back().cures) continue;
                addHeadroom(tried.back());
                codeCure_ = remedy;
                return tried;
            }
        }
        return tried;
    }

    [[nodiscard]] Experiments tryObvious() const {
        Experiments tried;
        for (const Remedy& remedy : obviousChanges(scenario(), *result_, root_))
            attempt(remedy, tried);
        return tried;
    }

    void conclude(Experiments& all) const {
        refuseRarerDeadlocks(all);
        rank(all, scenario());
        if (all.empty() || !all.front().cures) return markClosest(all);
        addHeadroom(all.front());
        const Experiment* setting = firstCure(all, ChangeNeeds::Setting);
        Experiment* code = firstCure(all, ChangeNeeds::Code);
        if (setting != nullptr && code != nullptr) code->advantage = advantageOf(*code, *setting);
    }

private:
    [[nodiscard]] const Scenario& scenario() const { return lab_->scenario(); }

    void attempt(const Remedy& remedy, Experiments& tried) const {
        const std::optional<Experiment> found =
            mayCure_ ? tryRemedy(*lab_, remedy, runs_) : showRemedy(*lab_, remedy);
        if (found) record(tried, *found);
    }

    /// One with load to spare, that costs no requests.
    [[nodiscard]] bool hasFullCure(const Experiments& tried) const {
        const double best = 1 - failedShareOf(lab_->unlimited().result);
        return std::any_of(tried.begin(), tried.end(), [&](const Experiment& each) {
            return each.cures && (each.sparePercent > 0 || scenario().sources.empty()) &&
                   successInGoal(scenario(), each.observed.result) >= best - kSameSuccess;
        });
    }

    void addHeadroom(Experiment& change) const {
        if (change.cures && !change.headroom)
            change.headroom =
                headroomOf(*lab_, lab_->with(change.settings).value(), change.sparePercent);
    }

    /// Where it deadlocks, and some cure rules that out, those that do not are none.
    void refuseRarerDeadlocks(Experiments& all) const {
        if (!hasFinding(*result_, FindingId::Deadlock)) return;
        const auto isSafe = [&](const Experiment& each) {
            return each.cures && deadlockRisks(lab_->with(each.settings).value()).empty();
        };
        if (std::none_of(all.begin(), all.end(), isSafe)) return;
        for (Experiment& each : all) {
            if (!each.cures || isSafe(each)) continue;
            each.cures = false;
            each.doubt = "it only makes the deadlock rarer";
            each.headroom.reset();
        }
    }

    void markClosest(Experiments& all) const {
        if (const std::optional<Experiment> sized = tryClosest(*lab_))
            all.insert(all.begin(), *sized);
        Experiment* closest = nullptr;
        double least = kCloser * distanceFromGoal(lab_->asItIs());
        for (Experiment& each : all) {
            if (each.observed.meetsGoal() && each.doubt.empty()) each.doubt = "it does not last";
            if (distanceFromGoal(each.observed) >= least) continue;
            least = kCloser * distanceFromGoal(each.observed);
            closest = &each;
        }
        if (closest != nullptr) closest->isClosest = true;
        rank(all, scenario());
    }

    /// Empty if that is only the load that it bears.
    [[nodiscard]] std::optional<std::string> advantageOf(const Experiment& code,
                                                         const Experiment& setting) const {
        if (!codeCure_.advantage.empty()) return codeCure_.advantage;
        if (const std::optional<std::string> spared = sparedBy(code, setting)) {
            return fmt::format(
                "With {} times the load on {}, {} then keeps its speed. With the setting it does "
                "not.",
                kSurge, scenario().sources[*codeCure_.isolates].name, *spared);
        }
        if (successInGoal(scenario(), code.observed.result) >
            successInGoal(scenario(), setting.observed.result) + kSameSuccess)
            return "Fewer requests fail than with the setting.";
        const bool bearsMore =
            code.headroom && setting.headroom &&
            factorOf(code.headroom->percent) >= kBearsMore * factorOf(setting.headroom->percent);
        return bearsMore ? std::optional<std::string>("") : std::nullopt;
    }

    /// A source that a surge of the isolated one slows down with the setting, and not with the
    /// code.
    [[nodiscard]] std::optional<std::string> sparedBy(const Experiment& code,
                                                      const Experiment& setting) const {
        if (!codeCure_.isolates) return std::nullopt;
        const auto surge = [&](const Experiment& cure) {
            Scenario surged = lab_->with(cure.settings).value();
            Source& source = surged.sources[*codeCure_.isolates];
            source = withLoad(source, kSurge);
            return lab_->observe(surged, lab_->onSeed(0)).result;
        };
        const Result withCode = surge(code);
        const Result withSetting = surge(setting);
        for (const Source& source : scenario().sources) {
            const auto p99 = [&](const Result& result) {
                return valueOf(result, "sources", source.name, "requests.latency.p99");
            };
            if (p99(withCode) > 0 && p99(withCode) <= kSuffers * p99(code.observed.result) &&
                p99(withSetting) > kSuffers * p99(withCode))
                return source.name;
        }
        return std::nullopt;
    }

    const Lab* lab_;
    const Result* result_;
    Causes root_;
    Causes blamed_;  ///< The root, and the first of the alternatives.
    int runs_;
    bool mayCure_;
    Remedy codeCure_;
};

}  // namespace

std::vector<Experiment> tryChanges(const Lab& lab, const Observation& failing, const Blame& blame,
                                   int runs, const Workers& workers,
                                   const std::function<void()>& alongside) {
    ChangeSearch search(lab, failing, blame, runs);
    const std::vector<std::function<Experiments()>> jobs{[&] { return search.trySettings(); },
                                                         [&] { return search.tryCode(); },
                                                         [&] { return search.tryObvious(); },
                                                         [&] {
                                                             alongside();
                                                             return Experiments();
                                                         }};
    Experiments all;
    runInOrder(jobs.size(), "", {workers.jobs}, [&](std::size_t at) -> Delivery {
        return [&all, tried = jobs[at]()] {
            for (const Experiment& each : tried) record(all, each);
            return true;
        };
    });
    search.conclude(all);
    return all;
}

}  // namespace poolscope::sim
