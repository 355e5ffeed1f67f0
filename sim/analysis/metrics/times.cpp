#include "sim/analysis/metrics/times.hpp"

namespace poolscope::sim {

void Times::merge(const Times& other) {
    whole.merge(other.whole);
    cutShort.merge(other.cutShort);
    refused.merge(other.refused);
    open.merge(other.open);
    unseen += other.unseen;
}

Histogram Times::samples() const {
    Histogram all = whole;
    all.merge(cutShort);
    all.merge(refused);
    return all;
}

std::optional<double> valueOf(const Statistic& statistic, const Histogram& samples) {
    if (statistic.kind == Statistic::Kind::Count) return static_cast<double>(samples.count());
    if (samples.buckets().empty()) return std::nullopt;
    return (statistic.kind == Statistic::Kind::Mean ? samples.mean()
                                                    : percentileOf(samples, statistic.rank)) /
           kMillisecond;
}

double sumOf(const Histogram& samples) {
    return samples.buckets().empty() ? 0 : samples.mean() * static_cast<double>(samples.count());
}

double percentileOf(const Histogram& samples, double rank) {
    if (samples.buckets().empty()) return 0;
    return static_cast<double>(rank == 1 ? samples.max() : samples.percentile(rank));
}

std::int64_t countAbove(const Histogram& samples, Nanos time) {
    std::int64_t count = 0;
    for (const Histogram::Bucket& bucket : samples.buckets())
        count += bucket.largest > time ? bucket.count : 0;
    return count;
}

}  // namespace poolscope::sim
