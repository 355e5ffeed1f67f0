#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "sim/scenario/distribution.hpp"
#include "sim/support/limits.hpp"
#include "sim/workload/random.hpp"
#include "sim/workload/ziggurat.hpp"

namespace poolscope::sim {

/// The nearest whole time to `nanos`, which is not negative, or else the longest time allowed.
inline Nanos roundedTime(double nanos) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and llround is a library call.
    return static_cast<Nanos>(std::min(nanos, static_cast<double>(limits::kTime)) + 0.5);
}

/// Draws times from a distribution. It has no state of its own: all of that is in the stream.
class Sampler {
public:
    explicit Sampler(const Distribution& distribution);

    /// From 0 to limits::kTime.
    Nanos draw(Random& random) const {
        if (kind_ == Kind::Exponential) return drawExponential(random);
        return kind_ == Kind::Fixed ? fixed_ : drawOther(random);
    }

    static constexpr std::size_t kBatch = 32;
    using Streams = std::array<Random, kBatch>;

    /// What draw() gives for each stream, in much less time than one by one.
    void drawEach(const Streams& streams, std::span<Nanos, kBatch> times) const;

private:
    enum class Kind : std::uint8_t { Fixed, Exponential, Lognormal, Other };

    Nanos drawExponential(Random& random) const {
        return roundedTime(mean_ * standardExponential(random));
    }
    Nanos drawOther(Random& random) const;

    Kind kind_ = Kind::Other;
    Nanos fixed_ = 0;
    double mean_ = 0;
    double median_ = 0;
    double sigma_ = 0;
    std::function<Nanos(Random&)> drawOther_;
};

}  // namespace poolscope::sim
