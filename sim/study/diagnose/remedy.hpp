#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/setting.hpp"
#include "sim/study/diagnose/limit.hpp"

namespace poolscope::sim {

using SettingList = std::vector<Setting>;

/// A number that the search raises.
struct Size {
    int from = 0;  ///< The search stays above it.
    int most = 0;
    std::function<SettingList(int)> settings;
};

/// One way to ease a limit. It never touches how much work comes, or how long that takes.
struct Remedy {
    std::string title;
    std::vector<Size> sizes;
    std::vector<SettingList> choices{{}};  ///< Tried in turn: the mildest is first.
};

/// The usual one first. None for a limit that no setting eases.
std::vector<Remedy> remediesFor(const Scenario& scenario, const Result& result, Limit limit);

/// The usual remedies of all the limits at once, if each has one.
std::optional<Remedy> combinedRemedy(const Scenario& scenario, const Result& result,
                                     const Limits& limits);

/// What people try first when `root` is the cause: each has one choice, and no size.
std::vector<Remedy> obviousChanges(const Scenario& scenario, const Result& result,
                                   const Limits& root);

}  // namespace poolscope::sim
