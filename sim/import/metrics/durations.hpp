#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "sim/import/metrics/interval.hpp"

namespace poolscope::sim::input {

/// How long a timer's tasks took. The mean is exact; the rest is as good as its `basis`.
struct ScrapedDurations {
    enum class Basis : std::uint8_t { Buckets, Maximum, Guess };

    double mean = 0;  ///< In nanoseconds, as is stddev.
    double stddev = 0;
    std::vector<std::pair<double, Nanos>> percentiles;  ///< By rising rank, if they are known.
    Basis basis = Basis::Guess;
};

/// Buckets are believed only if they agree with the sum: a few wide ones, such as those of an SLO,
/// say little about the times within them. `timing` has a count and a sum above 0.
ScrapedDurations durationsOf(const Timing& timing, double perSecond);

}  // namespace poolscope::sim::input
