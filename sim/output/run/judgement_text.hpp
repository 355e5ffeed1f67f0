#pragma once

#include <span>
#include <string>

#include "sim/analysis/assumptions.hpp"
#include "sim/analysis/result.hpp"
#include "sim/support/table.hpp"

/// The sections of the report that say what went wrong. Each is empty if it has nothing to say.
namespace poolscope::sim {

/// Each finding with its hint.
std::string findingsText(std::span<const Finding> findings, const Style& style = {});

std::string violationsText(std::span<const std::string> violations, const Style& style);

std::string verdictsText(std::span<const Verdict> verdicts, const Style& style);

/// Of one run, or of several together.
struct HealthFacts {
    bool passed = false;
    bool hasProblem = false;
    std::span<const Objection> objections;
    int runs = 1;
};

/// Whether the service is healthy, and what that assumes.
std::string healthText(const Scenario& scenario, const HealthFacts& facts, const Style& style);

std::string assumptionsText(std::span<const Assumption> assumptions, const Style& style = {});

/// In place of a headroom, for a scenario that modelsOnlyThreads().
inline constexpr std::string_view kThreadsSuffice =
    "The threads suffice. How much more the service bears is unknown, since the scenario shows "
    "nothing else that could run out. Add a scrape (init --metrics), or make a recording "
    "(init --recording).";

/// The note under a table of verdicts, for one that has a reason.
std::string reasonText(const Verdict& verdict, const Style& style);

inline Cell passCell(bool passed) {
    return passed ? Cell("ok", Tone::Good) : Cell("FAILED", Tone::Bad);
}

}  // namespace poolscope::sim
