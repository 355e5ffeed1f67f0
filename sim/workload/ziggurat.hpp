#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/workload/random.hpp"

/// Exponential variates by Marsaglia and Tsang's ziggurat: the density is covered by a stack of
/// layers of equal area, and a point in a random layer nearly always lies plainly under the curve.
namespace poolscope::sim {
namespace ziggurat {

inline constexpr std::size_t kLayers = 256;

/// From the ground up, and then 0. All of a layer that lies under the next one is under the curve.
extern const std::array<double, kLayers + 1> kWidths;

/// Finishes a draw whose point `x` is beyond the next layer's width, as about one in 45 is.
double drawAtEdge(Random& random, std::size_t layer, double x);

}  // namespace ziggurat

/// Exponentially distributed, with mean 1.
inline double standardExponential(Random& random) {
    const std::uint64_t bits = random.next();
    const std::size_t layer = bits % ziggurat::kLayers;
    const double x = Random::unitOf(bits) * ziggurat::kWidths[layer];
    if (x < ziggurat::kWidths[layer + 1]) [[likely]]
        return x;
    Random rest = random;  // So that the caller's stream can stay in a register.
    const double edge = ziggurat::drawAtEdge(rest, layer, x);
    random = rest;
    return edge;
}

}  // namespace poolscope::sim
