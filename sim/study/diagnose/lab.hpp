#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "sim/study/diagnose/diagnosis.hpp"

namespace poolscope::sim {

/// What a change has to achieve.
enum class Aim : std::uint8_t {
    Goal,     ///< The goal, but for misses that are mere chance.
    Closest,  ///< To do as well as unlimited room does, where that misses the goal.
};

/// Runs one service with something changed. Several threads may use it at once, after aimFor().
class Lab {
public:
    /// Plays the scenario as it is. `progress` gets the number of runs so far. Throws InputError,
    /// and LimitError if that run reaches a limit.
    Lab(ScenarioFile file, std::vector<Setting> fixed, std::function<void(std::int64_t)> progress);

    /// Until then, the goal is the scenario's `expect`.
    void aimFor(const ServiceGoal& goal);

    /// As the user gave it, but with the goal as its `expect`.
    [[nodiscard]] const Scenario& scenario() const { return scenario_; }
    [[nodiscard]] const Observation& asItIs() const { return asItIs_; }
    /// The same run with no limit on room.
    [[nodiscard]] const Observation& unlimited() const { return unlimited_; }

    /// The same with more settings. Nothing if the scenario cannot have them.
    [[nodiscard]] std::optional<Scenario> with(std::span<const Setting> settings) const;

    /// The scenario's own seed, or one so many after it.
    [[nodiscard]] Conditions onSeed(int later, int percent = 0) const;

    /// The conditions of a run that is long enough to show a slow collapse, or a rare deadlock.
    /// Nothing if the load cannot go on.
    [[nodiscard]] std::optional<Conditions> longRunOf(const Scenario& scenario, int percent) const;

    /// How many seeds a search can afford: one if nothing is random, and fewer the larger a run is.
    [[nodiscard]] int affordableSeeds(int most) const;
    [[nodiscard]] bool isLarge() const;

    /// A run of very many tasks is kept shorter than `conditions` ask. Throws an InputError if the
    /// run proves to be endless.
    [[nodiscard]] Observation observe(Scenario scenario, const Conditions& conditions) const;

    /// Whether the run achieves the aim. It may use more threads than the goal allows, if the
    /// service as it is does not: the question here is whether more room helps.
    [[nodiscard]] bool isEnough(const Observation& observed, Aim aim = Aim::Goal) const;

    /// The same with every bound.
    [[nodiscard]] bool accepts(const Observation& observed, Aim aim = Aim::Goal) const;

    [[nodiscard]] std::int64_t runs() const { return runs_; }

private:
    [[nodiscard]] bool judge(const Observation& observed, Aim aim, bool withCosts) const;
    [[nodiscard]] bool mayBeChance(const Verdict& missed) const;
    [[nodiscard]] const Observation& unlimitedUnder(const Conditions& conditions) const;
    void holdAgainstGoal(Observation& observed) const;

    ScenarioFile file_;
    std::vector<Setting> fixed_;
    Scenario scenario_;
    std::function<void(std::int64_t)> progress_;
    mutable std::atomic<std::int64_t> runs_ = 0;
    double tasks_ = 0;  ///< In the scenario's own run.
    bool isRandom_;
    std::vector<Objection> incurable_;
    Observation asItIs_;
    Observation unlimited_;
    mutable std::mutex mutex_;
    mutable std::map<Conditions, Observation> unlimitedRuns_;  ///< Guarded by mutex_.
};

/// A metric of one member of a group, such as a pool, or 0 if it has no value.
double valueOf(const Result& result, std::string_view group, const std::string& member,
               std::string_view leaf);

bool hasFinding(const Result& result, FindingId id);

/// The sum of the shares by which bounds are missed, and a little for each objection.
double distanceFromGoal(const Observation& observed);

/// A change does good if it leaves no more than this part of that distance.
inline constexpr double kCloser = 0.9;

/// The part of the requests that ended, and not well: of one source, or of all.
double failedShareOf(const Result& result, const std::string& source = "");

}  // namespace poolscope::sim
