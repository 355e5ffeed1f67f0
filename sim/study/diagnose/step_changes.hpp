#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/study/diagnose/remedy.hpp"

/// Rearranging what a task holds while it does what. Every step stays, with its duration.
namespace poolscope::sim {

struct StepChange {
    SettingList settings;       ///< New `steps` for each task that changes. Empty if none does.
    std::string moved{};        ///< "the call to shipping".
    bool takesItTwice = false;  ///< Some hold was split in two.
};

/// Remote calls that do not need the resource, and waits for other tasks, are made without it.
StepChange releaseBeforeWaiting(const Scenario& scenario, std::size_t resource);

/// A task gives its permit back before it takes another of the same resource.
StepChange takeOneAtATime(const Scenario& scenario, std::size_t resource);

/// Tasks that hold two of the resources take them in the scenario's order.
StepChange takeInOneOrder(const Scenario& scenario, const std::vector<std::size_t>& resources);

/// Each call to the dependency is made with a permit of the resource of this name.
StepChange guardCalls(Scenario scenario, std::size_t dependency, const std::string& resource);

}  // namespace poolscope::sim
