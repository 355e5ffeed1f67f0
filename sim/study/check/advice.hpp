#pragma once

#include <vector>

#include "sim/study/check/baseline_file.hpp"
#include "sim/study/check/check.hpp"

namespace poolscope::sim {

/// How a check was run, so that it can be run again with a cure.
struct CheckTerms {
    std::vector<Setting> fixed;
    int runs = 1;
    const BaselineFile* baseline = nullptr;
    /// Whether to call diagnose() where putting the changed settings back is no cure. That takes
    /// a hundred runs or so.
    bool diagnoses = false;
};

/// Says where each changed setting is written, and looks for a cure for each scenario that failed.
/// The report is that of `inputs`. No status changes.
void addAdvice(CheckReport& report, const std::vector<CheckInput>& inputs, const CheckTerms& terms,
               const Workers& workers);

}  // namespace poolscope::sim
