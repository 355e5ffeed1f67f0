#pragma once

#include <cstdint>
#include <string>

namespace poolscope::test {

/// A small scenario as JSON, with few distinct times so that nearly everything is a race.
std::string randomRace(std::uint64_t seed);

/// The same for a small service: two pools of any kind, a connector, a resource with a timeout, a
/// dependency, and tasks that fan out.
std::string randomServiceRace(std::uint64_t seed);

}  // namespace poolscope::test
