#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/support/wide.hpp"

namespace poolscope::sim {

/// A distribution of times in bounded memory. Count, mean and max are exact. A percentile is always
/// one of the samples: never below the exact one, and less than 0.8% above it.
class Histogram {
public:
    struct Bucket {
        std::int64_t count = 0;
        Nanos largest = 0;
    };

    /// `time` is not negative.
    [[gnu::always_inline]] void add(Nanos time) {
        const std::size_t index = bucketOf(static_cast<std::uint64_t>(time));
        if (index >= buckets_.size()) [[unlikely]]
            growTo(index);
        Bucket& bucket = buckets_[index];
        ++bucket.count;
        bucket.largest = std::max(bucket.largest, time);
        sum_ += static_cast<std::uint64_t>(time);
        if (sum_ < static_cast<std::uint64_t>(time)) [[unlikely]]
            ++sumWraps_;
    }

    void add(Nanos time, std::int64_t count);
    void merge(const Histogram& other);

    [[nodiscard]] std::int64_t count() const;

    /// In order of time. Some are empty.
    [[nodiscard]] std::span<const Bucket> buckets() const { return buckets_; }

    // These need at least one sample.

    [[nodiscard]] double mean() const;
    [[nodiscard]] Nanos max() const { return buckets_.back().largest; }
    /// The least sample that `share` of all, 0 to 1, do not exceed.
    [[nodiscard]] Nanos percentile(double share) const;
    /// The variance over the square of the mean, to the buckets' precision.
    [[nodiscard]] double variability() const;

private:
    /// Each power of two is cut into 2^7 buckets.
    static constexpr int kPrecisionBits = 7;

    static std::size_t bucketOf(std::uint64_t time) {
        const unsigned highestBit = 63 ^ std::countl_zero(time | 1U << kPrecisionBits);
        const unsigned shift = highestBit - kPrecisionBits;
        return (shift << kPrecisionBits) + (time >> shift);
    }

    void growTo(std::size_t index);
    [[nodiscard]] Wide sum() const { return Wide{sumWraps_} << 64 | sum_; }

    std::vector<Bucket> buckets_;  ///< The last one is not empty.
    std::uint64_t sum_ = 0;
    std::uint64_t sumWraps_ = 0;
};

}  // namespace poolscope::sim
