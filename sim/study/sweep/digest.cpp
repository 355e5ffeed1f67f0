#include "sim/study/sweep/digest.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr auto kSweepMetrics =
    std::to_array<std::string_view>({"tasks.lossRate", "tasks.unfinished", "wait.mean",
                                     "latency.p99", "threads.peak", "throughput"});

bool isZeroThroughout(const std::vector<SweepRow>& rows, std::size_t column) {
    return std::all_of(rows.begin(), rows.end(), [column](const SweepRow& row) {
        return row.estimates.empty() || row.estimates[column].mean.value_or(0) == 0;
    });
}

}  // namespace

SweepDigest::SweepDigest(SweepHeader header, std::span<const std::string> asked)
    : shown_(chooseMetrics(header.metrics, asked, header.expect, kSweepMetrics)),
      sweep_{std::move(header)} {
    const std::vector<MetricName> all = std::exchange(sweep_.header.metrics, {});
    for (const ShownMetric& metric : shown_) sweep_.header.metrics.push_back(all[metric.index]);
}

void SweepDigest::add(const SweepRow& row) {
    SweepRow& kept =
        sweep_.rows.emplace_back(SweepRow{row.setting, row.status, row.reason, row.findings});
    if (row.estimates.empty()) return;
    kept.estimates.reserve(shown_.size());
    for (const ShownMetric& metric : shown_) kept.estimates.push_back(row.estimates[metric.index]);
}

Sweep SweepDigest::take() {
    for (std::size_t column = shown_.size(); column-- > 0;) {
        if (!shown_[column].wanted && isZeroThroughout(sweep_.rows, column)) dropColumn(column);
    }
    return std::move(sweep_);
}

void SweepDigest::dropColumn(std::size_t column) {
    sweep_.header.metrics.erase(sweep_.header.metrics.begin() + column);
    for (SweepRow& row : sweep_.rows) {
        if (!row.estimates.empty()) row.estimates.erase(row.estimates.begin() + column);
    }
}

}  // namespace poolscope::sim
