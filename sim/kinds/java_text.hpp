#pragma once

#include <string>

#include "model/runtime/time.hpp"

/// Values as Java source.
namespace poolscope::sim {

/// "200", "Integer.MAX_VALUE".
std::string javaInt(int number);

/// "60, TimeUnit.SECONDS".
std::string javaTime(Nanos time);

}  // namespace poolscope::sim
