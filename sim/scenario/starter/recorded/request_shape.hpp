#pragma once

#include <optional>
#include <vector>

#include "sim/import/recording/recording.hpp"
#include "sim/scenario/starter/recorded/shape.hpp"

namespace poolscope::sim::input {

/// What the whole recording showed, by which each request is read.
struct ShapeRules {
    const Recording* recording = nullptr;
    std::vector<bool> isLimit;
    std::vector<std::optional<int>> capacities;
    double virtualCpuScale = 1;  ///< From the time that a virtual thread ran to its CPU time.
};

enum class ShapeDetail : std::uint8_t {
    InOrder,
    Summed,  ///< A list has each kind of step once, so any two such shapes merge into a small one.
};

struct RequestShape {
    Shape shape;
    // Over all its tasks:
    double running = 0;
    double unexplained = 0;  ///< Neither CPU time nor a wait that was seen.
    double unfollowed = 0;   ///< Waits for something unknown, which became sleeps.
};

RequestShape shapeOf(const RecordedRequest& request, const ShapeRules& rules, ShapeDetail detail);

}  // namespace poolscope::sim::input
