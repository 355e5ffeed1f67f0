#include "sim/study/diagnose/sizing.hpp"

#include <algorithm>
#include <cmath>

#include "sim/study/diagnose/lift.hpp"

namespace poolscope::sim {
namespace {

/// Level 0 gives each size its mean, and this one its peak.
constexpr int kPeakLevel = 16;
/// Other seeds have other peaks, and a real pool may need more than the one that stood in for it.
constexpr int kMostLevel = 8 * kPeakLevel;
/// The search for a size ends within one part in so many.
constexpr int kPrecision = 20;
constexpr double kMargin = 0.1;
constexpr double kGrowth = 0.15;
constexpr int kLevelsOfGrowth = 2;
constexpr double kMostAmount = 1'000'000;

Demand demandFor(const Scenario& scenario, const Result& result, Cause limit) {
    const Demands& demand = result.demand;
    const std::size_t at = limit.index;
    if (limit.kind == Cause::Kind::Resource) return demand.permits[at];
    if (limit.kind == Cause::Kind::Capacity) return demand.calls[at];
    if (limit.kind == Cause::Kind::Cpus) return demand.cpus;
    if (limit.kind == Cause::Kind::MachineThreads)
        return {valueOf(result, "", "", "threads.mean"),
                static_cast<std::int64_t>(valueOf(result, "", "", "threads.peak"))};
    const double queued = valueOf(result, "pools", scenario.pools[at].name, "queue.peak");
    if (limit.kind == Cause::Kind::Queue)
        return {0, static_cast<std::int64_t>(queued) + demand.threads[at].peak};
    // Most virtual threads need no carrier.
    return limit.kind == Cause::Kind::Carriers ? Demand{0, demand.threads[at].peak}
                                               : demand.threads[at];
}

}  // namespace

Sizing::Sizing(const Lab& lab, SettingList choice, std::vector<Size> sizes,
               std::vector<Conditions> runs, Aim aim)
    : lab_(&lab),
      choice_(std::move(choice)),
      sizes_(std::move(sizes)),
      runs_(std::move(runs)),
      aim_(aim) {}

bool Sizing::search() {
    if (sizes_.empty() || !measureDemand()) return false;
    int failing = -1;
    int passing = kPeakLevel / 2;
    for (; !isEnough(atLevel(passing)); passing *= 2) {
        if (passing == kMostLevel) return false;
        failing = passing;
    }
    while (passing - failing > std::max(1, passing / kPrecision)) {
        const int level = (failing + passing) / 2;
        const Amounts amounts = atLevel(level);
        const bool isKnown = failing >= 0 && amounts == atLevel(failing);
        (amounts == atLevel(passing) || (!isKnown && isEnough(amounts)) ? passing : failing) =
            level;
    }
    level_ = passing;
    amounts_ = atLevel(level_);
    // The dearest first, and the root cause, which leads the list, last.
    for (const bool hardware : {true, false}) {
        for (std::size_t at = sizes_.size(); at-- > 0;) {
            if (isHardware(sizes_[at].limit) == hardware) lower(at);
        }
    }
    addPart(kMargin, 0);
    return true;
}

void Sizing::grow() {
    addPart(kGrowth, 1);
    level_ += kLevelsOfGrowth;
    const Amounts least = atLevel(level_);
    for (std::size_t at = 0; at < amounts_.size(); ++at)
        amounts_[at] = std::max(amounts_[at], least[at]);
}

std::vector<const Size*> Sizing::raised() const {
    std::vector<const Size*> sizes;
    for (std::size_t at = 0; at < sizes_.size(); ++at) {
        if (amounts_[at] != sizes_[at].from) sizes.push_back(&sizes_[at]);
    }
    return sizes;
}

SettingList Sizing::settingsOf(const Amounts& amounts) const {
    SettingList settings = choice_;
    for (std::size_t at = 0; at < amounts.size(); ++at) {
        if (amounts[at] == sizes_[at].from) continue;
        for (Setting& each : sizes_[at].settings(amounts[at])) {
            const auto same =
                std::find_if(settings.begin(), settings.end(),
                             [&](const Setting& other) { return other.key == each.key; });
            (same != settings.end() ? *same : settings.emplace_back()) = std::move(each);
        }
    }
    return settings;
}

Sizing::Amounts Sizing::atLevel(int level) const {
    Amounts amounts;
    for (std::size_t at = 0; at < sizes_.size(); ++at) {
        const double mean = demand_[at].mean;
        const auto peak = static_cast<double>(demand_[at].peak);
        const double amount = level <= kPeakLevel ? mean + (peak - mean) * level / kPeakLevel
                                                  : peak * level / kPeakLevel;
        amounts.push_back(
            std::max(sizes_[at].from, static_cast<int>(std::ceil(std::min(amount, kMostAmount)))));
    }
    return amounts;
}

bool Sizing::measureDemand() {
    const std::optional<Scenario> scenario = lab_->with(choice_);
    if (!scenario) return false;
    Causes limits;
    for (const Size& size : sizes_) limits.push_back(size.limit);
    const Observation free = lab_->observe(without(*scenario, limits), runs_.front());
    if (!lab_->isEnough(free, aim_)) return false;
    for (const Cause limit : limits) demand_.push_back(demandFor(*scenario, free.result, limit));
    return true;
}

bool Sizing::isEnough(const Amounts& amounts) {
    const std::optional<Scenario> scenario = lab_->with(settingsOf(amounts));
    if (!scenario) return false;
    const auto failing = std::find_if(runs_.begin(), runs_.end(), [&](const Conditions& run) {
        return !lab_->isEnough(lab_->observe(*scenario, run), aim_);
    });
    if (failing == runs_.end()) return true;
    std::rotate(runs_.begin(), failing, failing + 1);
    return false;
}

void Sizing::lower(std::size_t at) {
    const Size& size = sizes_[at];
    if (amounts_[at] == size.from) return;
    Amounts trial = amounts_;
    int failing = size.from;
    if (size.title.empty()) {
        // With less than its mean, a new pool could meet a goal for the others by starving its own.
        failing = atLevel(0)[at] - 1;
    } else if (raised().size() > 1) {
        trial[at] = size.from;
        if (isEnough(trial)) amounts_ = trial;
    }
    while (amounts_[at] - failing > std::max(1, amounts_[at] / kPrecision)) {
        trial[at] = failing + (amounts_[at] - failing) / 2;
        (isEnough(trial) ? amounts_[at] : failing) = trial[at];
    }
}

void Sizing::addPart(double part, int atLeast) {
    for (std::size_t at = 0; at < amounts_.size(); ++at) {
        if (amounts_[at] != sizes_[at].from)
            amounts_[at] += std::max(atLeast, static_cast<int>(std::lround(part * amounts_[at])));
    }
}

}  // namespace poolscope::sim
