#pragma once

#include <string>
#include <vector>

#include "sim/study/check/check_report.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// A line for each scenario, what is wrong under it, and a summary.
std::string checkText(const CheckReport& report, const Style& style = {});

std::string checkJson(const CheckReport& report);

/// JUnit XML: a suite for each scenario, and in it a case for each expectation.
std::string checkJunit(const CheckReport& report);

/// The settings that were changed since the baseline, and the findings that came or went.
std::vector<std::string> changeTexts(const Drift& drift);

/// "wait.p99: 12 ms -> 15 ms (+25%)", for the few moved metrics that matter most.
std::vector<std::string> movedTexts(const CheckedScenario& scenario);

}  // namespace poolscope::sim
