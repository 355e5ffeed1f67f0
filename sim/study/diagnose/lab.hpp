#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "sim/scenario/scenario_file.hpp"
#include "sim/study/diagnose/diagnosis.hpp"

namespace poolscope::sim {

/// Runs one service with something changed. Several threads may use it at once.
class Lab {
public:
    /// `progress` gets the number of runs so far. Throws InputError.
    Lab(ScenarioFile file, std::vector<Setting> fixed, std::function<void(std::int64_t)> progress);

    /// Until then, the goal is the scenario's `expect`.
    void aimFor(ServiceGoal goal);
    [[nodiscard]] const ServiceGoal& goal() const { return goal_; }

    /// As the user gave it, but with the goal as its `expect`.
    [[nodiscard]] const Scenario& scenario() const { return scenario_; }

    /// The same with more settings. Nothing if the scenario cannot have them.
    [[nodiscard]] std::optional<Scenario> with(std::span<const Setting> settings) const;

    /// Runs it under `percent` more load. Throws an InputError if the run proves to be endless.
    [[nodiscard]] Observation observe(Scenario scenario, int percent = 0) const;

    [[nodiscard]] std::int64_t runs() const { return runs_; }

private:
    [[nodiscard]] std::string objectionTo(const Scenario& scenario, const Result& result) const;

    ScenarioFile file_;
    std::vector<Setting> fixed_;
    Scenario scenario_;
    ServiceGoal goal_;
    std::function<void(std::int64_t)> progress_;
    mutable std::atomic<std::int64_t> runs_ = 0;
};

/// A metric of one member of a group, such as a pool, or 0 if it has no value.
double valueOf(const Result& result, std::string_view group, const std::string& member,
               std::string_view leaf);

bool hasFinding(const Result& result, FindingId id, const std::string& subject);

}  // namespace poolscope::sim
