#pragma once

#include <string>

#include "sim/support/read_file.hpp"

namespace poolscope::sim::input {

/// The same bytes, unpacked if they are gzip. The reader throws an InputError that starts with
/// `name` if they are damaged, cut off, or expand past the limit.
ByteReader unpacked(ByteReader bytes, const std::string& name);

}  // namespace poolscope::sim::input
