#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>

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
        if (kind_ == Kind::Exponential) return roundedTime(mean_ * standardExponential(random));
        return kind_ == Kind::Fixed ? fixed_ : drawOther(random);
    }

    static constexpr std::size_t kBatch = 4;
    using Batch = std::array<const Sampler*, kBatch>;

    /// Only such a one can be in a batch.
    [[nodiscard]] bool isLognormal() const { return kind_ == Kind::Lognormal; }

    /// What each of the first `size` draws at its rank, in much less time than one by one.
    static std::array<Nanos, kBatch> drawTogether(const Batch& samplers, std::size_t size,
                                                  const std::array<double, kBatch>& ranks);

private:
    enum class Kind : std::uint8_t { Fixed, Exponential, Lognormal, Other };

    Nanos drawOther(Random& random) const;

    Kind kind_ = Kind::Other;
    Nanos fixed_ = 0;
    double mean_ = 0;
    double median_ = 0;
    double sigma_ = 0;
    std::function<Nanos(Random&)> drawOther_;
};

}  // namespace poolscope::sim
