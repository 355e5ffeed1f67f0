#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/starter/recorded/cpu_account.hpp"
#include "sim/scenario/starter/recorded/recorded_names.hpp"

/// What a scenario from a recording does not show, in words.
namespace poolscope::sim::input {

/// How long the tasks of one route waited for something unknown, and how long they ran.
struct UnfollowedWaits {
    std::string name;
    double waited = 0;
    double running = 0;
};

/// Those that could change a verdict, and so stay with the scenario.
void addRecordedAssumptions(const Recording& recording, const RecordedNames& names,
                            const std::vector<std::optional<int>>& capacities,
                            const CpuAccount& cpu, const std::vector<UnfollowedWaits>& waits,
                            std::vector<std::string>& assumes);

/// Those that are said once.
std::vector<std::string> recordedNotes(const Recording& recording, const RecordedNames& names,
                                       const std::vector<std::string>& minorWork);

}  // namespace poolscope::sim::input
