#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/study/runs/statistics.hpp"
#include "sim/study/runs/summary.hpp"

namespace poolscope::sim {

/// As much of one run as a study needs.
struct Sample {
    std::uint64_t seed = 1;
    std::vector<std::optional<double>> values;  ///< In the order of metricNames().
    std::vector<Verdict> verdicts;
    std::vector<Finding> findings;
    std::vector<std::string> violations;
    std::optional<Fault> fault;
    std::vector<Objection> objections;
};

/// What to look for beside the usual results.
enum class ExtraCheck : std::uint8_t { None, Invariants };

/// Plays the scenario with that seed. A run that cannot end gives a fault, and does not throw.
Sample playOnce(Scenario scenario, std::uint64_t seed, ExtraCheck check = ExtraCheck::None);

/// Adds up the runs of one scenario, which come in order of seed.
class Tally {
public:
    /// What comes after a fault is ignored.
    void add(const Sample& sample);

    /// Of the runs so far. `random` is that of their Seeds.
    [[nodiscard]] Summary summary(bool random) const;

private:
    void addVerdicts(const Sample& sample);
    void addFindings(const Sample& sample);

    Summary summary_{.seeds = {.runs = 0}};
    std::vector<RunningMean> means_;
};

}  // namespace poolscope::sim
