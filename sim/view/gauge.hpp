#pragma once

#include <algorithm>
#include <cassert>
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
///
/// Areas are whole numbers, since a short one late in a run is the difference of two huge ones.
/// Between readings only their low 64 bits are kept, which is enough for a count below 2^24.
class Gauge {
public:
    static constexpr Nanos kLongestUnread = Nanos{1} << 40;

    /// The present, and the latest time at which the run's means may yet prove to end.
    struct Clock {
        Nanos now;
        Nanos horizon;
    };

    [[nodiscard]] std::int64_t value() const { return value_; }

    /// All that it has gone up by, since the start of the run.
    [[nodiscard]] std::int64_t rises() const { return rises_; }

    /// In count x ns, since the start of the run. `time` is not before the last change.
    [[nodiscard]] double areaAt(Nanos time) const { return static_cast<double>(exactAreaAt(time)); }

    [[gnu::always_inline]] void add(std::int64_t change, Clock clock) {
        assert(value_ + change >= 0 && clock.now >= changedAt_);
        const std::uint64_t unchanged = lowAreaAt(clock.horizon);
        lowAreaAtHorizon_ = changedAt_ <= clock.horizon ? unchanged : lowAreaAtHorizon_;
        changedAt_ = clock.now;
        moment_ += static_cast<std::uint64_t>(change) * static_cast<std::uint64_t>(clock.now);
        value_ += change;
        if (change > 0) {
            rises_ += change;
            if (value_ > peak_) peak_ = value_;
        } else if (value_ < least_) {
            least_ = value_;
        }
    }

    [[gnu::always_inline]] void set(std::int64_t count, Clock clock) {
        if (count != value()) add(count - value(), clock);
    }

    // Once the run has stopped.

    /// Span 0 is the run after its warm-up, and the scenario's windows follow.
    [[nodiscard]] const Usage& during(std::size_t span) const { return spans_[span].usage; }

    /// The whole run. The last one may be shorter than the others.
    [[nodiscard]] const std::vector<Usage>& slices() const { return slices_; }

private:
    friend class History;

    struct Span {
        Wide areaBefore = 0;
        Usage usage;
    };

    [[nodiscard]] std::uint64_t lowAreaAt(Nanos time) const {
        return static_cast<std::uint64_t>(value_) * static_cast<std::uint64_t>(time) - moment_;
    }

    /// For a time from the last reading to the last change.
    [[nodiscard]] Wide wholeArea(std::uint64_t low) const {
        return areaRead_ + (low - static_cast<std::uint64_t>(areaRead_));
    }

    [[nodiscard]] Wide exactAreaAt(Nanos time) const {
        const Nanos known = std::max(changedAt_, readAt_);
        return wholeArea(lowAreaAt(known)) +
               static_cast<Wide>(value_) * static_cast<Wide>(time - known);
    }

    std::int64_t value_ = 0;
    std::uint64_t moment_ = 0;  ///< The sum of each change times its time.
    Nanos changedAt_ = 0;
    std::uint64_t lowAreaAtHorizon_ = 0;  ///< Valid if it has changed since.
    std::int64_t rises_ = 0;

    // Since, or as of, the last reading.
    std::int64_t peak_ = 0;
    std::int64_t least_ = 0;
    std::int64_t risesRead_ = 0;
    Nanos readAt_ = 0;
    Wide areaRead_ = 0;
    Wide areaAtHorizon_ = 0;  ///< Valid if it has changed since.

    std::vector<Span> spans_;
    std::vector<Usage> slices_;
};

}  // namespace poolscope::sim
