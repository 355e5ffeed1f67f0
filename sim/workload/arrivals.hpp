#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/scenario/scenario.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {

/// When the requests of an open-loop source are due.
///
/// Requests are laid out along the area under the rate: uniform ones at 0, 1, 2, ..., and Poisson
/// ones exponentially far apart. Each is due when the area has grown to its position. Only that
/// time is rounded, so nothing drifts, and the same seed at another rate gives the same pattern.
class ArrivalProcess {
public:
    /// `source.form` is an OpenLoop.
    ArrivalProcess(const Source& source, Random random);

    /// The next requests' times, none before the last one's. kForever once there are no more.
    void next(std::span<Nanos> times);

private:
    /// A time during which the rate follows one straight line. Rates are per second.
    struct Stretch {
        Nanos start;
        Nanos end;
        double startRate;
        double endRate;

        [[nodiscard]] double seconds() const;
        [[nodiscard]] double area() const;
        [[nodiscard]] Nanos timeOf(double position) const;
    };

    /// The short cut through the current stretch if its rate is constant. If not, `length` is 0.
    struct Steady {
        Nanos start = 0;
        double length = 0;
        double gap = 0;
    };

    void addStretch(RatePoint first, RatePoint second, Nanos from);
    Nanos locate();

    Random random_;
    bool poisson_;
    std::int64_t left_;
    double position_;  ///< The area from the start of the current stretch to the latest request.
    Steady steady_;
    Nanos to_;
    Nanos latest_ = 0;                ///< The last time that locate() gave.
    std::vector<Stretch> stretches_;  ///< Those between `from` and `to` that have any load.
    std::size_t current_ = 0;
};

}  // namespace poolscope::sim
