#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/analysis/result.hpp"
#include "sim/scenario/setting.hpp"
#include "sim/study/runs/summary.hpp"

/// What `diagnose` gives, as plain data. The texts hold users' names as typed, unescaped.
namespace poolscope::sim {

/// What a run has to meet.
struct ServiceGoal {
    enum class Origin : std::uint8_t {
        Expect,
        Chosen,        ///< There is no `expect`.
        ChosenInstead  ///< `expect` describes the trouble.
    };

    Origin origin = Origin::Expect;
    std::vector<Expectation> expect;
    /// A chosen goal also forbids problems, but for these, which no amount of room takes away.
    std::vector<FindingId> tolerated;
};

/// One run, held against the goal.
struct Observation {
    Result result;
    std::string stopped;    ///< Why the run reached a limit and has no result, if it did.
    std::string objection;  ///< What fails it though every bound may hold: a deadlock, say.

    [[nodiscard]] bool meetsGoal() const {
        return stopped.empty() && objection.empty() && result.passed();
    }
};

struct Cause {
    std::string_view id;
    std::string subject;
    std::string message;
};

/// A change that was tried.
struct Experiment {
    std::string title;  ///< "more permits of db".
    std::vector<Setting> settings;
    bool cures = false;
    Observation observed;  ///< With the very requests of the unchanged run.

    // For a cure: the load that it was sized and confirmed with, and on which seeds.
    int sparePercent = 0;
    std::optional<Seeds> confirmation{};  ///< None if nothing is random.
};

struct Capacity {
    /// The most load at which the goal is met, against the scenario's: -100 if even the least
    /// fails. None without a source.
    std::optional<int> percent;
    bool isMostTried = false;
    std::optional<Cause> limit;  ///< What breaks first.
};

struct Diagnosis {
    Scenario scenario;
    ServiceGoal goal;
    Observation asItIs;
    bool healthy = false;
    std::vector<Cause> causes;            ///< The root cause first.
    std::vector<std::string> chain;       ///< Who waits for what, from the requests inward.
    std::vector<Experiment> experiments;  ///< The cures first, the best one leading.
    Capacity capacity;
    std::int64_t runs = 0;

    [[nodiscard]] const Experiment* cure() const {
        return experiments.empty() || !experiments.front().cures ? nullptr : experiments.data();
    }
};

}  // namespace poolscope::sim
