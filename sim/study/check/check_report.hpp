#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/analysis/assumptions.hpp"
#include "sim/scenario/metric_names.hpp"
#include "sim/scenario/setting.hpp"
#include "sim/study/check/settings.hpp"
#include "sim/study/runs/summary.hpp"

/// What `check` gives, as plain data.
namespace poolscope::sim {

/// A metric that is not what the baseline holds.
struct Move {
    std::string metric;
    Unit unit = Unit::Count;
    std::optional<double> from;
    std::optional<double> to;
};

/// Where the user gives a setting. It is empty if that is in no one file, as with --set.
struct SettingOrigin {
    std::string property{};  ///< Spring's name for it, if Spring's files decide it.
    std::string file{};
    std::size_t line = 0;    ///< 0 if the file leaves it at its default.
    std::string variable{};  ///< The one of the scenario's "env" that decides it, if any.
};

/// A setting that is not what the baseline holds. Without a value it is at its default.
struct SettingChange {
    std::string key;
    std::optional<std::string> from;
    std::optional<std::string> to;
    bool fails = false;  ///< It sets up the service, and has changed by more than the tolerance.
    SettingOrigin origin{};
    bool follows = false;  ///< From another change, as Tomcat's spare threads follow its maximum.
};

/// How a scenario stands against the baseline.
struct Drift {
    bool isNew = false;  ///< The baseline does not have it.
    std::vector<Move> moves{};
    std::vector<SettingChange> settings{};
    std::vector<Move> byOtherRules{};  ///< Findings that cannot be compared, and fail nothing.
    std::optional<Seeds> otherSeeds;   ///< The baseline's, if something moved and they differ.

    [[nodiscard]] bool any() const;
};

/// One thing for the user to change.
struct SettingEdit {
    std::string name;                  ///< Spring's property, or else the key of --set.
    std::optional<std::string> value;  ///< None if it is only known as "what it was before".
    SettingOrigin origin;
};

/// A change with which a failed check was run again, and met every expectation.
struct CheckCure {
    std::string title;
    std::vector<Setting> settings;
    std::vector<SettingEdit> edits;  ///< The same, in the terms of the user's files.
    bool needsUpdate = false;        ///< With it, the results still differ from the baseline.
    Demands demands{};               ///< On the dependencies, with it.
    std::vector<std::string> costs{};
};

/// What was found out about a scenario that failed.
struct CheckAdvice {
    SettingOrigin missed{};  ///< Of the first expectation that failed.
    bool diagnosed = false;
    std::string cause{};
    std::optional<CheckCure> cure{};
};

struct CheckedScenario {
    std::string path;
    std::string name;  ///< Empty if the file could not be read.
    std::vector<MetricName> metrics;
    Summary summary;
    SettingValues settings{};
    std::vector<std::string> notes{};  ///< From reading its files.
    std::vector<Assumption> assumptions{};
    Drift drift{};
    CheckAdvice advice{};
};

enum class BaselineUse : std::uint8_t {
    None,
    Compared,
    Updated,
    Withheld,  ///< It was to be updated, but not every scenario gave a result.
};

enum class CheckStatus : std::uint8_t { Passed, Failed, Error };

struct CheckReport {
    std::vector<CheckedScenario> scenarios;
    BaselineUse baselineUse = BaselineUse::None;
    std::string baselinePath;
    std::vector<std::string> missing;    ///< The baseline's scenarios whose files are gone.
    std::vector<std::string> unchecked;  ///< Its scenarios that exist, but under no path given.

    /// Whether drift and missing scenarios fail the check. They do not when they are being stored.
    [[nodiscard]] bool guardsBaseline() const { return baselineUse == BaselineUse::Compared; }

    [[nodiscard]] CheckStatus statusOf(const CheckedScenario& scenario) const;
    [[nodiscard]] std::int64_t count(CheckStatus status) const;
    [[nodiscard]] bool hasFault(Fault::Kind kind) const;
    [[nodiscard]] bool passed() const;
};

}  // namespace poolscope::sim
