#include "sim/study/diagnose/cure.hpp"

#include <algorithm>
#include <array>

#include "sim/scenario/scenario_writer.hpp"
#include "sim/study/runs/seeds.hpp"

namespace poolscope::sim {
namespace {

/// The multiples of today's sizes that are tried, until one is enough.
constexpr auto kLeaps = std::to_array<std::int64_t>({2, 4, 16, 128, 20'000});
/// A size that fails its confirmation grows by a tenth, so many times.
constexpr int kMostCorrections = 5;
/// The search for a size ends within one part in so many.
constexpr int kPrecision = 25;
/// Other seeds may raise it by such a part, so many times.
constexpr int kMostRaises = 8;

/// A value for each of a remedy's sizes. One that is at its `from` is left unset.
using Amounts = std::vector<int>;

class SizeSearch {
public:
    SizeSearch(const Lab& lab, const Remedy& remedy, const SettingList& choice, int spare)
        : lab_(&lab), sizes_(&remedy.sizes), choice_(&choice), spare_(spare) {}

    [[nodiscard]] SettingList settingsOf(const Amounts& amounts) const {
        SettingList settings;
        for (std::size_t at = 0; at < amounts.size(); ++at) {
            if (amounts[at] == (*sizes_)[at].from) continue;
            for (Setting& each : (*sizes_)[at].settings(amounts[at]))
                settings.push_back(std::move(each));
        }
        settings.insert(settings.end(), choice_->begin(), choice_->end());
        return settings;
    }

    [[nodiscard]] Amounts timesToday(std::int64_t factor) const {
        Amounts amounts;
        for (const Size& size : *sizes_)
            amounts.push_back(static_cast<int>(
                std::min<std::int64_t>(std::max(size.from, 1) * factor, size.most)));
        return amounts;
    }

    /// The least amounts that meet the goal on the scenario's own seed.
    [[nodiscard]] std::optional<Amounts> least() const {
        std::optional<Amounts> tooLittle;
        for (const std::int64_t leap : kLeaps) {
            Amounts amounts = timesToday(leap);
            if (amounts == tooLittle) break;
            if (!meetsGoal(amounts)) {
                tooLittle = std::move(amounts);
                continue;
            }
            const bool isAlone = amounts.size() == 1;
            for (std::size_t at = 0; at < amounts.size(); ++at)
                lower(amounts, at, isAlone && tooLittle ? tooLittle->front() : (*sizes_)[at].from);
            return amounts;
        }
        return std::nullopt;
    }

    /// Adds room to spare, and grows the amounts until they hold on seeds that nothing has used.
    [[nodiscard]] std::optional<Experiment> confirm(Amounts amounts, int runs) const {
        Seeds seeds{lab_->scenario().seed + 1, runs};
        if (!amounts.empty() && seedsOf(lab_->scenario(), runs).random) {
            raiseForSeeds(amounts, seeds);
            seeds = seedsAfter(seeds);
        }
        grow(amounts, 0);
        for (int correction = 0; correction <= kMostCorrections; ++correction) {
            if (std::optional<Experiment> cure = confirmOn(amounts, seeds)) return cure;
            if (amounts.empty()) break;
            grow(amounts, 1);
            seeds = seedsAfter(seeds);
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] bool meetsGoal(const Amounts& amounts,
                                 std::optional<std::uint64_t> seed = {}) const {
        std::optional<Scenario> scenario = lab_->with(settingsOf(amounts));
        if (scenario && seed) scenario->seed = *seed;
        return scenario && lab_->observe(*scenario, spare_).meetsGoal();
    }

    void lower(Amounts& amounts, std::size_t at, int failing) const {
        Amounts trial = amounts;
        // Another of the changes may have made this one needless.
        trial[at] = failing;
        if (amounts.size() > 1 && meetsGoal(trial)) amounts = trial;
        while (amounts[at] - failing > std::max(1, amounts[at] / kPrecision)) {
            trial[at] = failing + (amounts[at] - failing) / 2;
            (meetsGoal(trial) ? amounts[at] : failing) = trial[at];
        }
    }

    /// The scenario's own seed may be a lucky one, above all where a single burst decides.
    void raiseForSeeds(Amounts& amounts, Seeds seeds) const {
        int raises = 0;
        for (int run = 0; run < seeds.runs; ++run) {
            const std::uint64_t seed = seeds.first + static_cast<std::uint64_t>(run);
            for (; raises < kMostRaises && !meetsGoal(amounts, seed); ++raises)
                grow(amounts, 1, kPrecision);
        }
    }

    /// By one part in `parts`, to the nearest whole.
    void grow(Amounts& amounts, int atLeast, int parts = 10) const {
        for (std::size_t at = 0; at < amounts.size(); ++at) {
            if (amounts[at] != (*sizes_)[at].from)
                amounts[at] += std::max(atLeast, (amounts[at] + parts / 2) / parts);
        }
    }

    [[nodiscard]] std::optional<Experiment> confirmOn(const Amounts& amounts, Seeds seeds) const {
        Experiment cure{.settings = settingsOf(amounts), .cures = true, .sparePercent = spare_};
        const std::optional<Scenario> scenario = lab_->with(cure.settings);
        if (!scenario) return std::nullopt;
        if (seedsOf(*scenario, seeds.runs).random) cure.confirmation = seeds;
        Scenario other = *scenario;
        for (int run = 0; run < (cure.confirmation ? seeds.runs : 1); ++run) {
            other.seed = seeds.first + static_cast<std::uint64_t>(run);
            if (!lab_->observe(other, spare_).meetsGoal()) return std::nullopt;
        }
        cure.observed = lab_->observe(*scenario);
        return cure.observed.meetsGoal() ? std::optional(std::move(cure)) : std::nullopt;
    }

    const Lab* lab_;
    const std::vector<Size>* sizes_;
    const SettingList* choice_;
    int spare_;
};

std::optional<Experiment> cureWith(const Lab& lab, const Remedy& remedy, int spare, int runs) {
    for (const SettingList& choice : remedy.choices) {
        const SizeSearch search(lab, remedy, choice, spare);
        const std::optional<Amounts> least = search.least();
        if (!least) continue;
        if (std::optional<Experiment> cure = search.confirm(*least, runs)) return cure;
    }
    return std::nullopt;
}

/// Leaves out a setting that follows from the others, as a maximum size may from the core size.
void dropImplied(const Lab& lab, SettingList& settings) {
    const std::string whole = writeScenario(lab.with(settings).value());
    for (std::size_t at = settings.size(); at-- > 1;) {
        SettingList fewer = settings;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
        const std::optional<Scenario> scenario = lab.with(fewer);
        if (scenario && writeScenario(*scenario) == whole) settings = std::move(fewer);
    }
}

}  // namespace

std::optional<Experiment> tryRemedy(const Lab& lab, const Remedy& remedy, int runs) {
    std::optional<Experiment> found;
    if (!lab.scenario().sources.empty()) found = cureWith(lab, remedy, kSparePercent, runs);
    if (!found) found = cureWith(lab, remedy, 0, runs);
    if (!found) {
        const SizeSearch most(lab, remedy, remedy.choices.back(), 0);
        const SettingList settings = most.settingsOf(most.timesToday(kLeaps[1]));
        const std::optional<Scenario> scenario = lab.with(settings);
        if (!scenario) return std::nullopt;
        found = Experiment{.settings = settings, .observed = lab.observe(*scenario)};
        if (found->observed.meetsGoal()) found->observed.objection = "it fails on other seeds";
    }
    found->title = remedy.title;
    dropImplied(lab, found->settings);
    return found;
}

}  // namespace poolscope::sim
