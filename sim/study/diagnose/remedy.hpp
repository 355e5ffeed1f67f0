#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/walk.hpp"
#include "sim/study/diagnose/diagnosis.hpp"
#include "sim/study/diagnose/size.hpp"

namespace poolscope::sim {

/// One way to ease a cause. It never touches how much work comes, or how long that takes.
struct Remedy {
    std::string title;
    ChangeNeeds needs = ChangeNeeds::Setting;
    std::vector<SettingList> choices{{}};  ///< Tried in turn: the likeliest is first.
    /// Where no choice is enough, the last is tried with these limits raised as far as they need.
    Causes raises{};
    bool raisesOthers = false;   ///< Any that a setting lifts may be raised along with them.
    std::optional<Size> made{};  ///< A new pool or resource, which is sized for its load.

    std::vector<std::string> costs{};
    std::string advantage{};  ///< Over any size, where that follows from the change itself.
    /// The source that it keeps away from the others.
    std::optional<std::size_t> isolates{};
};

/// Changes of a size, a policy or a timeout, the usual one first.
std::vector<Remedy> settingsFor(const Scenario& scenario, const Result& result, Cause cause);

/// Changes of the code, the most thorough first.
std::vector<Remedy> codeChangesFor(const Scenario& scenario, const Result& result, Cause cause);

/// What people try first when `root` is the cause: each has one choice, and raises nothing.
std::vector<Remedy> obviousChanges(const Scenario& scenario, const Result& result,
                                   const Causes& root);

/// Sets `leaf` on each matching call. Empty if that would take too many words to be advice.
SettingList onCalls(const Scenario& scenario, const std::string& leaf, const std::string& value,
                    const std::function<bool(const KeyedCall&)>& matches);

}  // namespace poolscope::sim
