#pragma once

#include "sim/import/recording/recording.hpp"
#include "sim/import/recording/recording_line.hpp"

/// The lines of a recording that describe a thing. Each throws BadRecordingLine.
namespace poolscope::sim::input {

RecordedPool readRecordedPool(RecordingLine& line);
RecordedResource readRecordedResource(RecordingLine& line);
RecordedPeer readRecordedPeer(RecordingLine& line);

/// The string under `key`, which is never blank.
std::string recordedName(RecordingLine& line, std::string_view key);

}  // namespace poolscope::sim::input
