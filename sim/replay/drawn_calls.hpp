#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/replay/machine/dependencies.hpp"
#include "sim/replay/task/plan.hpp"

namespace poolscope::sim {

/// Writes out what a source's tasks would draw, as calls that leave nothing to chance. Throws
/// LimitError past the limit on their number.
class DrawnCalls {
public:
    explicit DrawnCalls(const Scenario& scenario) : scenario_(&scenario), dependencies_(scenario) {}

    /// `fails` says that the source's failureRate has struck. Throws InputError for a periodic task
    /// with random times.
    Call request(const Plan& plan, Random stream, Nanos duration, bool fails);

    /// Counts a call that is written some other way.
    void count();

private:
    /// `repeat` is given for one repeat of a call that has a count.
    Call drawnOut(const Plan& plan, Random stream, std::optional<std::int64_t> repeat = {});

    const Scenario* scenario_;
    Dependencies dependencies_;
    std::int64_t written_ = 0;
};

}  // namespace poolscope::sim
