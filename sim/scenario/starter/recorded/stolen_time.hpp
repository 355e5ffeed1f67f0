#pragma once

#include "sim/import/recording/recording.hpp"

namespace poolscope::sim::input {

/// When a host takes the CPU from its virtual machine, the thread that was running is charged for a
/// few milliseconds. That comes in spells, whereas requests that really do more work are spread
/// over the recording. This takes the requests of such spells out of the samples, and adds a
/// warning. The counts stay.
void dropStolenTime(Recording& recording);

}  // namespace poolscope::sim::input
