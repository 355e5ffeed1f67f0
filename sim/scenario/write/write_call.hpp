#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"
#include "sim/scenario/write/members.hpp"

namespace poolscope::sim::input {

/// What a call has where it stands, if it says nothing.
struct CallDefaults {
    std::string id;
    std::size_t pool = 0;
    Verb verb = Verb::Execute;
};

/// Adds the call's members to the open object.
void writeCall(Members& out, const Scenario& scenario, const Call& call, const CallDefaults& usual);

bool isZero(const Distribution& distribution);
void writeDistribution(Members& out, std::string_view key, const Distribution& distribution);

}  // namespace poolscope::sim::input
