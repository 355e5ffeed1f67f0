#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/study/check/check_report.hpp"

/// What a check says, whatever the form. Users' names in it are unescaped.
namespace poolscope::sim {

struct CheckLine {
    enum class Kind : std::uint8_t {
        Error,
        Change,
        Effect,
        Problem,
        Cause,
        Cure,
        Assumption,
        Note
    };

    Kind kind;
    std::string text;  ///< Only an error has more than one line.

    /// "Cure".
    [[nodiscard]] std::string_view label() const;

    /// The text, after a word such as "cure: " where it needs one.
    [[nodiscard]] std::string plain() const;
};

/// What changed, what that did, why, and the cure.
std::vector<CheckLine> checkLines(const CheckedScenario& scenario);

/// Only how it differs from the baseline.
std::vector<CheckLine> driftLines(const CheckedScenario& scenario);

/// "ok", "FAILED", "MOVED", "NEW" or "ERROR".
std::string_view statusWord(const CheckReport& report, const CheckedScenario& scenario);

/// Its name, and whether it expects nothing.
std::string checkedName(const CheckedScenario& scenario);

inline constexpr std::string_view kMissingRemark = "in the baseline, but its file is gone";

/// "3 scenarios: 2 passed, 1 failed."
std::string checkTotals(const CheckReport& report);

/// Sentences on what became of the baseline, and on what to do about it.
std::vector<std::string> baselineNotes(const CheckReport& report);

}  // namespace poolscope::sim
