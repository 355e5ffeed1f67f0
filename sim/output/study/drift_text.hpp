#pragma once

#include <string>
#include <vector>

#include "sim/study/check/check_report.hpp"

/// How a scenario differs from the baseline, in words. Users' names in them are unescaped.
namespace poolscope::sim {

/// "application.yml:4", "the variable THREADS", or nothing.
std::string originText(const SettingOrigin& origin);

/// "pool.corePoolSize: 8 -> 4 (a.json:3)", for the settings that the user changed.
std::vector<std::string> changeTexts(const Drift& drift);

/// "wait.p99: 12 ms -> 15 ms (+25%)".
std::string moveText(const Move& move);

/// The few moved metrics that tell most, no two about the same thing, and none about what a failed
/// expectation already tells. Findings are not among them.
std::vector<Move> tellingMoves(const CheckedScenario& scenario);

}  // namespace poolscope::sim
