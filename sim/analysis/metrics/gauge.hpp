#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "model/runtime/time.hpp"

namespace poolscope::sim {

/// A count that goes up and down, and its peak.
class MeterLevel {
public:
    [[nodiscard]] std::int64_t value() const { return value_; }

    void add(std::int64_t change) {
        value_ += change;
        peak_ = std::max(peak_, value_);
    }

    /// The peak since this was last called.
    std::int64_t takePeak() { return std::exchange(peak_, value_); }

private:
    std::int64_t value_ = 0;
    std::int64_t peak_ = 0;
};

/// A MeterLevel and the area under it, for means over time.
class MeterGauge {
public:
    [[nodiscard]] std::int64_t value() const { return level_.value(); }
    std::int64_t takePeak() { return level_.takePeak(); }

    void add(std::int64_t change, Nanos now) {
        moment_ += static_cast<double>(change) * static_cast<double>(now);
        level_.add(change);
    }

    /// In count x ns. `time` is not before the last change.
    [[nodiscard]] double areaAt(Nanos time) const {
        return static_cast<double>(value()) * static_cast<double>(time) - moment_;
    }

private:
    MeterLevel level_;
    double moment_ = 0;  ///< The sum of each change times its time.
};

}  // namespace poolscope::sim
