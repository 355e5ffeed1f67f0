#pragma once

#include <span>
#include <string>

#include "sim/analysis/result.hpp"
#include "sim/support/style.hpp"

/// The sections of the report that say what went wrong. Each is empty if it has nothing to say.
namespace poolscope::sim {

/// Each finding with its hint.
std::string findingsText(std::span<const Finding> findings, const Style& style = {});

std::string violationsText(const Result& result, const Style& style);

std::string verdictsText(std::span<const Verdict> verdicts, const Style& style);

}  // namespace poolscope::sim
