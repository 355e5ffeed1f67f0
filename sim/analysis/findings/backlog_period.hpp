#pragma once

#include <cstddef>
#include <vector>

#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// When something could not keep up, as a weight for each slice of the run. A cause is looked for
/// there, and not in the calm before or while the backlog drains.
class BacklogPeriod {
public:
    BacklogPeriod() = default;

    /// While one of `backlogs` grew, or `refusals` rose. Failing both, while `use` was high.
    BacklogPeriod(Nanos sliceLength, Nanos end, const std::vector<const Gauge*>& backlogs,
                  const Gauge* refusals, const Gauge& use);

    [[nodiscard]] double meanOf(const Gauge& gauge) const;

    /// What a count that is 1 from `from` to `to`, and else 0, would have as its mean.
    [[nodiscard]] double coverOf(Nanos from, Nanos to) const;

    /// The number of times that the gauge rose in the slices that have any weight.
    [[nodiscard]] double risesOf(const Gauge& gauge) const;

    [[nodiscard]] Nanos onset() const;

private:
    [[nodiscard]] Nanos startOf(std::size_t slice) const {
        return static_cast<Nanos>(slice) * sliceLength_;
    }
    [[nodiscard]] Nanos lengthOf(std::size_t slice) const;

    Nanos sliceLength_ = 1;
    Nanos end_ = 0;
    std::vector<double> weights_;  ///< They add up to 1, or all are 0.
};

}  // namespace poolscope::sim
