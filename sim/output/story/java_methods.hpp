#pragma once

#include <string_view>

#include "sim/view/run_view.hpp"

namespace poolscope::sim {

inline constexpr std::string_view kProcessWorkerExit = "processWorkerExit";

/// The method of Java's ThreadPoolExecutor, or of its queue, in which the view's latest event
/// happens. Empty outside them, and for a pool of another class.
std::string_view javaMethodOf(const RunView& view, const Stamp& stamp, const Event& event);

}  // namespace poolscope::sim
