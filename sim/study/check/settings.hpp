#pragma once

#include <map>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

/// Each key of `--set` that decides a run, with its value as text. Most defaults are left out.
using SettingValues = std::map<std::string, std::string>;

/// They do not depend on where the scenario's files lie. A long list, such as an expanded timeline,
/// is one value that changes whenever an item does.
SettingValues settingValuesOf(const Scenario& scenario);

/// Whether the key sets up the service, and not the load or the measuring.
bool setsUpService(std::string_view key);

}  // namespace poolscope::sim
