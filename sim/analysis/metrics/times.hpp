#pragma once

#include <cstdint>
#include <optional>

#include "sim/scenario/metric_names.hpp"
#include "sim/view/histogram.hpp"

namespace poolscope::sim {

/// Times of one kind, such as latencies, sorted by how far a verdict can trust them. The metrics
/// cover the first three.
struct Times {
    Histogram whole;
    Histogram cutShort;       ///< A timeout ended them, so they would have been longer.
    Histogram refused;        ///< Of rejected requests, which say nothing about speed.
    Histogram open;           ///< The ages of those that had not ended when the run did.
    std::int64_t unseen = 0;  ///< Cut short in the queue, which leaves no sample.

    void merge(const Times& other);

    [[nodiscard]] Histogram samples() const;
};

/// In the metric's unit. Only a count has a value when there are no samples.
std::optional<double> valueOf(const Statistic& statistic, const Histogram& samples);

/// In nanoseconds, and 0 when there are no samples.
double sumOf(const Histogram& samples);
double percentileOf(const Histogram& samples, double rank);

/// The samples above `time`, with those that share a bucket with one.
std::int64_t countAbove(const Histogram& samples, Nanos time);

}  // namespace poolscope::sim
