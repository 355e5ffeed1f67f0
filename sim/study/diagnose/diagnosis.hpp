#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/analysis/assumptions.hpp"
#include "sim/analysis/result.hpp"
#include "sim/scenario/setting.hpp"
#include "sim/study/runs/load.hpp"
#include "sim/study/runs/summary.hpp"

/// What `diagnose` gives, as plain data. The texts hold users' names as typed, unescaped.
namespace poolscope::sim {

/// A bound that is missed however much room the service has.
struct OutOfReach {
    Expectation expectation;
    std::string reason;
};

/// What a run has to meet.
struct ServiceGoal {
    enum class Origin : std::uint8_t {
        Expect,
        Chosen,        ///< There is no `expect`.
        ChosenInstead  ///< `expect` describes the trouble.
    };

    Origin origin = Origin::Expect;
    std::vector<Expectation> expect;
    std::vector<OutOfReach> outOfReach;
};

/// One run, held against the goal.
struct Observation {
    Conditions conditions;
    double length = 1;  ///< How many times as long as the scenario it really was.
    Result result;
    std::string stopped;  ///< Why the run reached a limit and has no result, if it did.
    /// The result's, but for problems that no size takes away. Those keep a service from being
    /// healthy, but must not hide a cure for the rest.
    std::vector<Objection> objections;

    [[nodiscard]] bool meetsGoal() const {
        return stopped.empty() && objections.empty() && result.passed();
    }
};

struct NamedCause {
    std::string_view id;
    std::string subject;
    std::string message;
};

struct ServiceHeadroom {
    /// The most load that it bears, in percent more than the scenario's: kBearsNothing if even the
    /// least fails.
    int percent = 0;
    bool isMostTried = false;
    std::optional<NamedCause> limit;  ///< What breaks first.
    Demands demand{};                 ///< At about that load.
};

/// What it takes to make a change. Of two cures, the one that needs less leads.
enum class ChangeNeeds : std::uint8_t { Setting, Code, Hardware };

constexpr std::string_view nameOf(ChangeNeeds needs) {
    return nameIn(std::to_array<std::string_view>({"setting", "code", "hardware"}), needs);
}

/// A change that was tried.
struct Experiment {
    std::string title;  ///< "more connections".
    ChangeNeeds needs = ChangeNeeds::Setting;
    std::vector<Setting> settings;
    bool cures = false;
    bool isClosest = false;  ///< Nothing cures, and this does the most good.
    Observation observed;    ///< With the very requests of the unchanged run.
    std::string doubt;       ///< Why it is no cure though that run meets the goal, as a clause.
    std::vector<std::string> costs;

    // For a cure: the load that it was sized and confirmed with, on which seeds, and in a run how
    // many times as long.
    int sparePercent = 0;
    std::optional<Seeds> confirmation{};  ///< None if nothing is random.
    double length = 1;
    std::optional<ServiceHeadroom> headroom{};
    /// For a change of code that does better than the best setting: how, if not by its headroom.
    std::optional<std::string> advantage{};
};

struct Diagnosis {
    Scenario scenario;
    ServiceGoal goal;
    Observation asItIs;
    std::optional<Observation> longRun;  ///< If only that one misses the goal.
    bool healthy = false;
    std::vector<NamedCause> causes;           ///< The root cause first.
    std::vector<std::string> chain;           ///< Who waits for what, from the requests inward.
    std::vector<Finding> otherProblems;       ///< Those of the run that no cause speaks of.
    std::string possibleDeadlock;             ///< A sentence, if the steps allow one.
    std::vector<Experiment> experiments;      ///< The cures first, the best one leading.
    std::optional<ServiceHeadroom> headroom;  ///< None without a source.
    std::vector<Assumption> assumptions;
    std::int64_t runs = 0;

    [[nodiscard]] bool meetsGoal() const { return asItIs.meetsGoal() && !longRun; }

    [[nodiscard]] const Experiment* cure() const {
        return experiments.empty() || !experiments.front().cures ? nullptr : experiments.data();
    }
};

}  // namespace poolscope::sim
