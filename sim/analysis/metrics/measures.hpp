#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "sim/analysis/metrics/task_meter.hpp"
#include "sim/analysis/metrics/wait_meter.hpp"
#include "sim/analysis/result.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// All that was measured in a run that has ended.
struct Meters {
    const Scenario& scenario;
    const RunView& view;
    const TaskMeter& tasks;
    const WaitMeter& waits;
};

/// What the rows of the table of metrics read, for one owner. What it does not have stays empty.
struct Measures {
    using Value = std::optional<double>;

    Measures(const Meters& meters, const MetricOwner& owner);

    Nanos elapsed = 0;
    TaskTotals tasks;
    Usage threads;
    Usage queue;
    std::int64_t threadsCreated = 0;
    double used = 0;      ///< Of threads, permits or calls, in count x ns,
    double capacity = 0;  ///< and how much there was to use.
    Value cpuUtilization;
    ResourceTotals resource;
    std::int64_t leaked = 0;  ///< In the warm-up too, since they are still gone.
    DependencyTotals dependency;
    std::int64_t mostCalls = 0;

    static Value ratio(auto part, auto whole) {
        return whole == 0 ? Value() : static_cast<double>(part) / static_cast<double>(whole);
    }
    static Value millis(std::optional<Nanos> time) {
        return time ? ratio(*time, kMillisecond) : Value();
    }
    [[nodiscard]] Value meanOf(const Usage& usage) const { return ratio(usage.area, elapsed); }
    [[nodiscard]] Value utilization() const {
        return elapsed == 0 ? Value() : ratio(used, capacity);
    }
    [[nodiscard]] Value perSecond(std::int64_t count) const {
        return ratio(static_cast<double>(count) * kSecond, elapsed);
    }
};

/// How to get the value of one of metricLeaves(): by `value`, or as a statistic of `times`.
struct MetricRule {
    Measures::Value (*value)(const Measures&) = nullptr;
    const Times* (*times)(const Measures&) = nullptr;
    const Statistic* statistic = nullptr;
};

/// In the order of metricLeaves().
const std::vector<MetricRule>& metricRules();

/// Gives each of metricNames() its value.
std::vector<Metric> metricValues(const Meters& meters);

}  // namespace poolscope::sim
