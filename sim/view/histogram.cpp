#include "sim/view/histogram.hpp"

#include <cmath>

namespace poolscope::sim {

void Histogram::growTo(std::size_t index) { buckets_.resize(index + 1); }

void Histogram::add(Nanos time, std::int64_t count) {
    if (count == 0) return;
    add(time);
    buckets_[bucketOf(static_cast<std::uint64_t>(time))].count += count - 1;
    const Wide total = sum() + static_cast<Wide>(time) * static_cast<Wide>(count - 1);
    sum_ = static_cast<std::uint64_t>(total);
    sumWraps_ = static_cast<std::uint64_t>(total >> 64);
}

void Histogram::merge(const Histogram& other) {
    if (other.buckets_.size() > buckets_.size()) buckets_.resize(other.buckets_.size());
    for (std::size_t index = 0; index < other.buckets_.size(); ++index) {
        buckets_[index].count += other.buckets_[index].count;
        buckets_[index].largest = std::max(buckets_[index].largest, other.buckets_[index].largest);
    }
    sum_ += other.sum_;
    sumWraps_ += other.sumWraps_ + (sum_ < other.sum_ ? 1 : 0);
}

std::int64_t Histogram::count() const {
    std::int64_t count = 0;
    for (const Bucket& bucket : buckets_) count += bucket.count;
    return count;
}

double Histogram::mean() const {
    // Dividing first keeps the mean of equal samples exact, however many there are.
    const auto samples = static_cast<std::uint64_t>(count());
    const Wide whole = sum() / samples;
    return static_cast<double>(whole) +
           static_cast<double>(sum() % samples) / static_cast<double>(samples);
}

Nanos Histogram::percentile(double share) const {
    // In millionths, so that 99% of 100 samples is the 99th and not, by rounding, the 100th.
    constexpr std::int64_t kWhole = 1'000'000;
    const std::int64_t rank = (std::llround(share * kWhole) * count() + kWhole - 1) / kWhole;
    std::int64_t seen = 0;
    for (const Bucket& bucket : buckets_) {
        seen += bucket.count;
        if (seen >= rank && seen > 0) return bucket.largest;
    }
    return max();
}

double Histogram::variability() const {
    const double average = mean();
    double squares = 0;
    for (const Bucket& bucket : buckets_) {
        const double deviation = static_cast<double>(bucket.largest) - average;
        squares += static_cast<double>(bucket.count) * deviation * deviation;
    }
    return average == 0 ? 0 : squares / static_cast<double>(count()) / (average * average);
}

}  // namespace poolscope::sim
