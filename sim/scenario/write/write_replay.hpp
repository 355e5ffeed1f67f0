#pragma once

#include "sim/scenario/log/log_replay.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim::input {

void writeLogFormat(Members& out, const LogFormat& format);
void writeForm(Members& out, const LogReplay& log);

}  // namespace poolscope::sim::input
