#include "sim/study/diagnose/cure.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/scenario/scenario_writer.hpp"
#include "sim/study/diagnose/deadlock_risk.hpp"
#include "sim/study/diagnose/lift.hpp"
#include "sim/study/diagnose/sizing.hpp"
#include "sim/study/runs/seeds.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

// The seeds of a search. With no load to spare, only more of them can give a margin.
constexpr int kSeedsWithSpare = 6;
constexpr int kSeedsWithoutSpare = 24;
/// Sizes that fail their confirmation grow, so many times.
constexpr int kMostCorrections = 4;

/// Fewer failed requests than this part are not worth a word.
constexpr double kFewFailures = 0.001;
// More calls at once are worth one from this many times as many, and this many more.
constexpr double kMoreCallsFactor = 1.25;
constexpr std::int64_t kMoreCalls = 3;

/// Leaves out a setting that follows from the others, as a maximum size may from the core size.
void dropImplied(const Lab& lab, SettingList& settings) {
    if (settings.size() < 2) return;
    const std::string whole = writeScenario(lab.with(settings).value());
    for (std::size_t at = settings.size(); at-- > 1;) {
        SettingList fewer = settings;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
        const std::optional<Scenario> scenario = lab.with(fewer);
        if (scenario && writeScenario(*scenario) == whole) settings = std::move(fewer);
    }
}

void addCosts(const Lab& lab, Experiment& change) {
    const Result& result = change.observed.result;
    if (const double failed = failedShareOf(result); failed >= kFewFailures)
        change.costs.push_back(
            fmt::format("{} of the requests still fail or are shed.", percentText(failed)));
    const std::vector<Demand>& before = lab.asItIs().result.demand.calls;
    for (std::size_t at = 0; at < result.demand.calls.size(); ++at) {
        const std::int64_t peak = result.demand.calls[at].peak;
        if (peak < before[at].peak + kMoreCalls ||
            static_cast<double>(peak) < kMoreCallsFactor * static_cast<double>(before[at].peak))
            continue;
        change.costs.push_back(fmt::format("{} gets up to {} at once, and not {}.",
                                           lab.scenario().dependencies[at].name,
                                           countText(peak, "call"), countText(before[at].peak)));
    }
    if (std::string risk = deadlockRiskText(lab.with(change.settings).value()); !risk.empty())
        change.costs.push_back(std::move(risk));
}

class RemedyTrial {
public:
    RemedyTrial(const Lab& lab, const Remedy& remedy, int runs)
        : lab_(&lab), remedy_(&remedy), runs_(runs) {}

    std::optional<Experiment> cure() {
        const bool hasLoad = !lab_->scenario().sources.empty();
        for (const int spare : {kSparePercent, 0}) {
            if (spare > 0 && !hasLoad) continue;
            spare_ = spare;
            for (const SettingList& choice : remedy_->choices) {
                if (choice.empty() || remedy_->made) continue;
                if (std::optional<Experiment> found = confirmed(choice, searchRuns()))
                    return finished(*found, {});
            }
            for (const bool withOthers : {true, false}) {
                if (withOthers ? !remedy_->raisesOthers : remedy_->raises.empty() && !remedy_->made)
                    continue;
                if (std::optional<Experiment> found = sized(withOthers)) return found;
            }
        }
        return std::nullopt;
    }

    /// Its last choice, with the very requests of the unchanged run.
    [[nodiscard]] std::optional<Experiment> failure() const {
        const SettingList& choice = remedy_->choices.back();
        if (choice.empty() || remedy_->made) return std::nullopt;
        std::optional<Experiment> tried = shown(choice);
        if (tried && tried->observed.meetsGoal()) tried->doubt = doubt_;
        return tried ? std::optional(finished(*tried, {})) : std::nullopt;
    }

    [[nodiscard]] std::optional<Experiment> closest() const {
        Sizing sizing(*lab_, {}, sizesOf(true), {lab_->onSeed(0)}, Aim::Closest);
        if (!sizing.search() || sizing.raised().empty()) return std::nullopt;
        const std::optional<Experiment> tried = shown(sizing.settings());
        return tried ? std::optional(finished(*tried, sizing.raised())) : std::nullopt;
    }

private:
    [[nodiscard]] std::vector<Conditions> searchRuns() const {
        std::vector<Conditions> runs;
        const int seeds = lab_->affordableSeeds(spare_ > 0 ? kSeedsWithSpare : kSeedsWithoutSpare);
        runs.reserve(static_cast<std::size_t>(seeds));
        for (int seed = 0; seed < seeds; ++seed) runs.push_back(lab_->onSeed(seed, spare_));
        return runs;
    }

    [[nodiscard]] std::vector<Size> sizesOf(bool withOthers) const {
        const std::optional<Scenario> scenario = lab_->with(remedy_->choices.back());
        if (!scenario) return {};
        std::vector<Size> sizes;
        if (remedy_->made) sizes.push_back(*remedy_->made);
        const auto add = [&](Cause limit) {
            const auto isSame = [limit](const Size& size) {
                return size.limit.index == limit.index &&
                       (size.limit.kind == limit.kind ||
                        (size.limit.isLackOfThreads() && limit.isLackOfThreads()));
            };
            const std::optional<Size> size = sizeOf(*scenario, limit);
            if (size && std::none_of(sizes.begin(), sizes.end(), isSame)) sizes.push_back(*size);
        };
        for (const Cause limit : remedy_->raises) add(limit);
        for (const Cause limit : withOthers ? allLimits(*scenario) : Causes()) {
            // A queue and carriers are raised only where they are to blame.
            const bool isSpecial =
                limit.kind == Cause::Kind::Queue || limit.kind == Cause::Kind::Carriers;
            if (isHardware(limit) ? remedy_->needs == ChangeNeeds::Hardware : !isSpecial)
                add(limit);
        }
        return sizes;
    }

    std::optional<Experiment> sized(bool withOthers) {
        Sizing sizing(*lab_, remedy_->choices.back(), sizesOf(withOthers), searchRuns(), Aim::Goal);
        if (!sizing.search()) return std::nullopt;
        for (int correction = 0; correction <= kMostCorrections; ++correction) {
            if (correction > 0) sizing.grow();
            if (sizing.settings().empty()) continue;
            if (std::optional<Experiment> found = confirmed(sizing.settings(), {}))
                return finished(*found, sizing.raised());
        }
        return std::nullopt;
    }

    /// The change must pass `runs`, seeds that nothing has used, and a long run.
    std::optional<Experiment> confirmed(const SettingList& settings, std::vector<Conditions> runs) {
        const std::optional<Scenario> scenario = lab_->with(settings);
        if (!scenario) return std::nullopt;
        const Seeds seeds{lab_->onSeed(kSeedsWithoutSpare + confirmations_++ * runs_).seed, runs_};
        const bool isRandom = seedsOf(*scenario, runs_).random;
        for (int run = 0; run < (isRandom ? runs_ : 1); ++run)
            runs.push_back({seeds.first + static_cast<std::uint64_t>(run), spare_});
        if (const auto longRun = lab_->longRunOf(*scenario, spare_))
            runs.insert(failedLongRun_ ? runs.begin() : runs.end(), *longRun);
        double length = 1;
        for (const Conditions& run : runs) {
            const Observation observed = lab_->observe(*scenario, run);
            length = std::max(length, observed.length);
            if (lab_->accepts(observed)) continue;
            failedLongRun_ = run.length > 1;
            doubt_ = failedLongRun_ ? "it fails in a longer run" : "it fails on other seeds";
            return std::nullopt;
        }
        std::optional<Experiment> cure = shown(settings);
        if (!cure->observed.meetsGoal()) return std::nullopt;
        cure->cures = true;
        cure->sparePercent = spare_;
        cure->confirmation = isRandom ? std::optional(seeds) : std::nullopt;
        cure->length = length;
        return cure;
    }

    [[nodiscard]] std::optional<Experiment> shown(const SettingList& settings) const {
        const std::optional<Scenario> scenario = lab_->with(settings);
        if (!scenario) return std::nullopt;
        return Experiment{.settings = settings,
                          .observed = lab_->observe(*scenario, lab_->onSeed(0))};
    }

    [[nodiscard]] Experiment finished(Experiment change,
                                      const std::vector<const Size*>& raised) const {
        std::vector<std::string> titles;
        change.needs =
            remedy_->needs == ChangeNeeds::Code ? ChangeNeeds::Code : ChangeNeeds::Setting;
        for (const Size* size : raised) {
            if (isHardware(size->limit)) change.needs = ChangeNeeds::Hardware;
            if (!size->title.empty() && std::count(titles.begin(), titles.end(), size->title) == 0)
                titles.push_back(size->title);
        }
        const bool hasBoth = !remedy_->title.empty() && !titles.empty();
        change.title =
            remedy_->title + (hasBoth ? ", with " : "") + listText(titles, titles.size());
        change.costs = remedy_->costs;
        dropImplied(*lab_, change.settings);
        addCosts(*lab_, change);
        return change;
    }

    const Lab* lab_;
    const Remedy* remedy_;
    int runs_;
    int spare_ = 0;
    int confirmations_ = 0;
    bool failedLongRun_ = false;
    std::string doubt_ = "it fails on other seeds";
};

}  // namespace

std::optional<Experiment> tryRemedy(const Lab& lab, const Remedy& remedy, int runs) {
    RemedyTrial trial(lab, remedy, runs);
    std::optional<Experiment> cure = trial.cure();
    return cure ? cure : trial.failure();
}

std::optional<Experiment> showRemedy(const Lab& lab, const Remedy& remedy) {
    return RemedyTrial(lab, remedy, 0).failure();
}

std::optional<Experiment> tryClosest(const Lab& lab) {
    const Remedy room{.needs = ChangeNeeds::Hardware, .raisesOthers = true};
    return RemedyTrial(lab, room, 0).closest();
}

}  // namespace poolscope::sim
