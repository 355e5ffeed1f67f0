#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sim/study/check/settings.hpp"
#include "sim/study/runs/summary.hpp"

namespace poolscope::sim {

/// Goes up whenever the same run could have other findings than before. A baseline that does not
/// say is of the first rules.
inline constexpr std::uint64_t kFindingRules = 3;

/// What a baseline holds for one scenario.
struct Snapshot {
    Seeds seeds;
    /// Each metric's mean, and `findings.ID` for the findings that there were.
    std::vector<std::pair<std::string, std::optional<double>>> values{};
    std::optional<SettingValues> settings{};
    std::uint64_t rules = kFindingRules;
};

/// By the scenario's path from the baseline's folder.
using Baseline = std::map<std::string, Snapshot>;

/// JSON with a line for each value.
std::string baselineText(const Baseline& baseline);

/// `path` names the text in messages. Throws InputError.
Baseline parseBaseline(const std::string& path, std::string text);

}  // namespace poolscope::sim
