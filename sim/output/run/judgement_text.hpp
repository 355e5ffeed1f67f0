#pragma once

#include <span>
#include <string>

#include "sim/analysis/result.hpp"
#include "sim/support/table.hpp"

/// The sections of the report that say what went wrong. Each is empty if it has nothing to say.
namespace poolscope::sim {

/// Each finding with its hint.
std::string findingsText(std::span<const Finding> findings, const Style& style = {});

std::string violationsText(std::span<const std::string> violations, const Style& style);

std::string verdictsText(std::span<const Verdict> verdicts, const Style& style);

/// The note under a table of verdicts, for one that has a reason.
std::string reasonText(const Verdict& verdict, const Style& style);

inline Cell passCell(bool passed) {
    return passed ? Cell("ok", Tone::Good) : Cell("FAILED", Tone::Bad);
}

}  // namespace poolscope::sim
