#pragma once

#include <string>

#include "sim/study/check/check_report.hpp"
#include "sim/support/style.hpp"

namespace poolscope::sim {

/// A line for each scenario, what is wrong under it, and a summary.
std::string checkText(const CheckReport& report, const Style& style = {});

/// The same for a pull request, with what failed first.
std::string checkMarkdown(const CheckReport& report);

/// Workflow commands for GitHub Actions: an annotation for each scenario that needs attention.
/// Files are named from `workspace`, the root of the repository, unless that is empty.
std::string checkGithub(const CheckReport& report, const std::string& workspace);

std::string checkJson(const CheckReport& report);

/// JUnit XML: a suite for each scenario, and in it a case for each expectation.
std::string checkJunit(const CheckReport& report);

}  // namespace poolscope::sim
