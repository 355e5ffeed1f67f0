#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/analysis/result.hpp"

/// What the scenario leaves out, and that could change a verdict.
namespace poolscope::sim {

struct Assumption {
    std::string_view id;
    std::string subject;
    std::string message;
};

/// Those that can be read off the scenario.
std::vector<Assumption> assumptionsOf(const Scenario& scenario);

/// It replays a log or states assumptions, and nothing in it but threads can run out.
bool modelsOnlyThreads(const Scenario& scenario);

/// Adds one for each dependency without a capacity that gets many more calls at once `then` than
/// `now`, unless it has one already. `when` is like "With the cure".
void assumeUnlimitedDependencies(std::vector<Assumption>& assumptions, const Scenario& scenario,
                                 const Demands& now, const Demands& then, std::string_view when);

}  // namespace poolscope::sim
