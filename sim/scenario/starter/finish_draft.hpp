#pragma once

#include <string>
#include <vector>

#include "sim/scenario/starter/draft.hpp"
#include "sim/scenario/starter/starter.hpp"

/// The last steps of every form of `init`.
namespace poolscope::sim::input {

/// Makes the draft refer to the starter's Spring file, which from then on gives the pools named
/// "tomcat", "task" and "scheduling" and the resource "db". The draft's own of those names go.
void followSpring(const Starter& starter, Draft& draft);

/// The starter's goals, or else goals that guard a measured load whose slowest source has this p99.
void addGoals(const Starter& starter, Nanos p99, Draft& draft, std::vector<std::string>& notes);

/// Writes the scenario and reads it back, which adds to the notes. Throws InputError.
StarterScenario finishDraft(const Starter& starter, const Draft& draft,
                            std::vector<std::string> notes);

/// The path by which a scenario at `output` finds `file`.
std::string pathForScenario(const std::string& file, const std::string& output);

}  // namespace poolscope::sim::input
