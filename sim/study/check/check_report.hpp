#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/metric_names.hpp"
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

/// A setting that is not what the baseline holds. Without a value it is at its default.
struct SettingChange {
    std::string key;
    std::optional<std::string> from;
    std::optional<std::string> to;
    bool fails = false;  ///< It sets up the service, and has changed by more than the tolerance.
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

struct CheckedScenario {
    std::string path;
    std::string name;  ///< Empty if the file could not be read.
    std::vector<MetricName> metrics;
    Summary summary;
    SettingValues settings{};
    std::vector<std::string> notes{};  ///< From reading its files.
    Drift drift{};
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
