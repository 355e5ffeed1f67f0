#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/scenario/starter/draft.hpp"
#include "sim/scenario/starter/recorded/shape.hpp"

namespace poolscope::sim::input {

struct StepStyle {
    /// The scenario's name for the peer, resource or pool of a step.
    std::function<std::string(const Shape&)> nameOf;
    double extraCpu = 0;  ///< For each run, beside its own.
    /// Whether time that every run has and nothing explains is work, such as reading a disk. On
    /// busy CPUs it is only the wait for one.
    bool gapsAreWork = false;
};

/// The steps of a task that takes, in each of them, as long on average as the shape's runs did.
std::vector<DraftStep> stepsOfShape(const Shape& shape, const StepStyle& style);

}  // namespace poolscope::sim::input
