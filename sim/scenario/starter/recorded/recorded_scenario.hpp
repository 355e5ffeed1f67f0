#pragma once

#include <string>
#include <vector>

#include "sim/import/recording/recording.hpp"
#include "sim/scenario/starter/recorded/cpu_account.hpp"
#include "sim/scenario/starter/starter.hpp"

namespace poolscope::sim {

/// The requests that one source of the scenario stands for, as they were recorded.
struct RecordedSource {
    std::string name;
    double rate = 0;
    Nanos p50 = 0;
    Nanos p99 = 0;
};

struct RecordedScenario {
    StarterScenario scenario;
    std::vector<RecordedSource> sources;
    double taskRate = 0;         ///< Of all the tasks, with those that others submit.
    double unexplainedTime = 0;  ///< A part of all the time that tasks ran.
    input::CpuAccount cpu;
};

/// A scenario that runs, with the recording's mean rates. Throws InputError.
RecordedScenario recordedScenario(input::Recording recording, const Starter& starter);

}  // namespace poolscope::sim
