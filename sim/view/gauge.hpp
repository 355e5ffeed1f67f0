#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/support/wide.hpp"

namespace poolscope::sim {

/// How a count stood during a stretch of time.
struct Usage {
    double area = 0;  ///< In count x ns.
    std::int64_t peak = 0;
    std::int64_t least = 0;
    std::int64_t last = 0;
    std::int64_t rises = 0;

    /// Takes in the stretch that follows.
    void extend(const Usage& next) {
        *this = {area + next.area, std::max(peak, next.peak), std::min(least, next.least),
                 next.last, rises + next.rises};
    }
};

/// A count that goes up and down. A change only moves a few sums; a History reads them when the
/// clock passes the bound of a span or a slice.
class Gauge {
public:
    /// The present, and the latest time at which the run's means may yet prove to end.
    struct Clock {
        Nanos now;
        Nanos horizon;
    };

    [[nodiscard]] std::int64_t value() const { return sums_.value; }

    /// All that it has gone up by, since the start of the run.
    [[nodiscard]] std::int64_t rises() const { return rises_; }

    /// In count x ns, since the start of the run. `time` is not before the last change.
    [[nodiscard]] double areaAt(Nanos time) const { return static_cast<double>(sums_.at(time)); }

    [[gnu::always_inline]] void add(std::int64_t change, Clock clock) {
        if (changedAt_ <= clock.horizon) atHorizon_ = sums_;
        changedAt_ = clock.now;
        sums_.moment += static_cast<Wide>(change) * static_cast<Wide>(clock.now);
        sums_.value += change;
        if (change > 0) {
            rises_ += change;
            peak_ = std::max(peak_, value());
        } else {
            least_ = std::min(least_, value());
        }
    }

    void set(std::int64_t count, Clock clock) {
        if (count != value()) add(count - value(), clock);
    }

    // Once the run has stopped.

    /// Span 0 is the run after its warm-up, and the scenario's windows follow.
    [[nodiscard]] const Usage& during(std::size_t span) const { return spans_[span].usage; }

    /// The whole run. The last one may be shorter than the others.
    [[nodiscard]] const std::vector<Usage>& slices() const { return slices_; }

private:
    friend class History;

    /// In whole numbers, since a short area late in a run is the difference of two huge ones.
    struct Sums {
        Wide moment = 0;  ///< The sum of each change times its time.
        std::int64_t value = 0;

        [[nodiscard]] Wide at(Nanos time) const {
            return static_cast<Wide>(value) * static_cast<Wide>(time) - moment;
        }
    };

    struct Span {
        Wide areaBefore = 0;
        Usage usage;
    };

    Sums sums_;
    Sums atHorizon_;  ///< Valid if it has changed since.
    Nanos changedAt_ = 0;
    std::int64_t rises_ = 0;

    // Since, or as of, the last reading.
    std::int64_t peak_ = 0;
    std::int64_t least_ = 0;
    std::int64_t risesRead_ = 0;
    Wide areaRead_ = 0;

    std::vector<Span> spans_;
    std::vector<Usage> slices_;
};

}  // namespace poolscope::sim
