#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/result.hpp"
#include "sim/study/runs/fault.hpp"
#include "sim/study/runs/statistics.hpp"

namespace poolscope::sim {

/// The runs of one scenario use the seeds `first`, `first + 1` and so on.
struct Seeds {
    std::uint64_t first = 1;
    int runs = 1;
    bool random = true;  ///< If not, the seed changes nothing and one run is all that is played.
};

/// One expectation over all the runs. It holds if it held in each.
struct Judgement {
    Verdict worst;           ///< Of the run that missed by most, or else passed by least.
    std::uint64_t seed = 1;  ///< That run's.
    int failures = 0;
};

/// One kind of finding over all the runs.
struct FindingTally {
    Finding example;         ///< From the first run that had the most, problems before notes.
    std::uint64_t seed = 1;  ///< That run's.
    int most = 0;
    int runs = 0;  ///< That had any.
};

/// What the runs of one scenario gave.
struct Summary {
    Seeds seeds;
    std::vector<Estimate> estimates;      ///< In the order of metricNames().
    std::vector<Judgement> judgements;    ///< One for each of Scenario::expect.
    std::vector<FindingTally> findings;   ///< In order of first appearance.
    std::vector<std::string> violations;  ///< Of the first run that broke an invariant.
    std::optional<Fault> fault;           ///< With one, there are no results.
    std::vector<Objection> objections;    ///< Of the first run that had any.

    /// Every run ended, and every expectation and invariant held in each.
    [[nodiscard]] bool passed() const;

    /// Every run was, by Result::isHealthy().
    [[nodiscard]] bool isHealthy() const { return passed() && objections.empty(); }
};

/// Adds a failed judgement for a deadlock, and for a wait on a lost task, unless `expect` names it.
void failUnexpectedHangs(Summary& summary);

/// How far the value is on the wrong side of its bound, as a share of the bound. It is negative
/// where there is room to spare, and infinite where there is no value.
double overshoot(const Verdict& verdict);

}  // namespace poolscope::sim
