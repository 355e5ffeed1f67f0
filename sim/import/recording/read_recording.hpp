#pragma once

#include <string>

#include "sim/import/recording/recording.hpp"
#include "sim/support/read_file.hpp"

namespace poolscope::sim::input {

/// Reads what the Java agent wrote, gzipped or not, in one pass and in bounded memory. One that is
/// cut short gives what it holds, with a warning. Throws InputError.
Recording readRecording(const std::string& path, ByteReader bytes);

}  // namespace poolscope::sim::input
