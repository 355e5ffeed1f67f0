#pragma once

#include "sim/scenario/metric_names.hpp"

namespace poolscope::sim {

/// Every metric, in the order of output. A row gives the name, the unit, the parts of a run that
/// have it, whether studies show it unasked, and its value. `times` makes a row for each of
/// kStatistics, and lists the usual ones.
///
/// `m` is the analysis's Measures. A table that wants only the names never calls the lambdas, which
/// is what lets a scenario be read without the analysis.
void listMetrics(auto& table) {
    using enum Unit;
    constexpr MetricParts kPools = kOfRun | kOfPool;
    constexpr MetricParts kTasks = kPools | kOfSource;
    constexpr bool kUsual = true;
    constexpr bool kAsked = false;

    // clang-format off
    table.row("tasks.submitted", Count, kTasks, kUsual, [](auto& m) { return m.tasks.submitted(); });
    table.row("tasks.completed", Count, kTasks, kUsual, [](auto& m) { return m.tasks.completed; });
    table.row("tasks.failed", Count, kTasks, kUsual, [](auto& m) { return m.tasks.failed; });
    table.row("tasks.interrupted", Count, kTasks, kUsual, [](auto& m) { return m.tasks.interrupted; });
    table.row("tasks.rejected", Count, kTasks, kUsual, [](auto& m) { return m.tasks.rejected; });
    table.row("tasks.discarded", Count, kTasks, kUsual, [](auto& m) { return m.tasks.discarded; });
    table.row("tasks.cancelled", Count, kTasks, kUsual, [](auto& m) { return m.tasks.cancelled; });
    table.row("tasks.drained", Count, kTasks, kUsual, [](auto& m) { return m.tasks.drained; });
    table.row("tasks.removed", Count, kTasks, kUsual, [](auto& m) { return m.tasks.removed; });
    table.row("tasks.unfinished", Count, kTasks, kUsual, [](auto& m) { return m.tasks.unfinished; });
    table.row("tasks.callerRan", Count, kTasks, kUsual, [](auto& m) { return m.tasks.callerRan; });
    table.row("tasks.lossRate", Ratio, kTasks, kUsual, [](auto& m) { return m.ratio(m.tasks.lost(), m.tasks.submitted()); });
    table.row("tasks.oldestUnfinished", Millis, kTasks, kUsual, [](auto& m) { return m.millis(m.tasks.oldestUnfinished); });
    table.times("wait", kTasks, {"mean", "p99"}, [](auto& m) { return &m.tasks.wait; });
    table.times("service", kTasks, {}, [](auto& m) { return &m.tasks.service; });
    table.times("latency", kTasks, {"mean", "p50", "p90", "p99", "max"}, [](auto& m) { return &m.tasks.latency; });

    table.row("threads.created", Count, kPools, kAsked, [](auto& m) { return m.threadsCreated; });
    table.row("threads.peak", Count, kPools, kUsual, [](auto& m) { return m.threads.peak; });
    table.row("threads.mean", Number, kPools, kUsual, [](auto& m) { return m.meanOf(m.threads); });
    table.row("threads.final", Count, kPools, kAsked, [](auto& m) { return m.threads.last; });
    table.row("threads.utilization", Ratio, kPools, kUsual, [](auto& m) { return m.utilization(); });
    table.row("queue.peak", Count, kPools, kUsual, [](auto& m) { return m.queue.peak; });
    table.row("queue.mean", Number, kPools, kUsual, [](auto& m) { return m.meanOf(m.queue); });
    table.row("queue.final", Count, kPools, kAsked, [](auto& m) { return m.queue.last; });
    table.row("throughput", PerSecond, kTasks, kUsual, [](auto& m) { return m.perSecond(m.tasks.completions); });

    table.row("requests.total", Count, kTasks, kAsked, [](auto& m) { return m.tasks.requests.total; });
    table.row("requests.succeeded", Count, kTasks, kAsked, [](auto& m) { return m.tasks.requests.succeeded; });
    table.row("requests.timedOut", Count, kTasks, kUsual, [](auto& m) { return m.tasks.requests.timedOut; });
    table.row("requests.failed", Count, kTasks, kAsked, [](auto& m) { return m.tasks.requests.failed; });
    table.row("requests.rejected", Count, kTasks, kAsked, [](auto& m) { return m.tasks.requests.rejected; });
    table.row("requests.unanswered", Count, kTasks, kAsked, [](auto& m) { return m.tasks.requests.unanswered(); });
    table.row("requests.retries", Count, kTasks, kUsual, [](auto& m) { return m.tasks.requests.retries; });
    table.row(kSuccessRate, Ratio, kTasks, kAsked, [](auto& m) { return m.ratio(m.tasks.requests.succeeded, m.tasks.requests.total); });
    table.row("requests.goodput", PerSecond, kTasks, kAsked, [](auto& m) { return m.perSecond(m.tasks.requests.successes); });
    table.times("requests.latency", kTasks, {}, [](auto& m) { return &m.tasks.requests.latency; });
    table.row("elapsed", Millis, kTasks, kAsked, [](auto& m) { return m.millis(m.elapsed); });
    table.row("cpu.utilization", Ratio, kOfRun, kAsked, [](auto& m) { return m.cpuUtilization; });

    table.row("utilization", Ratio, kOfResource, kAsked, [](auto& m) { return m.utilization(); });
    table.row("timeouts", Count, kOfResource, kAsked, [](auto& m) { return m.resource.timeouts; });
    table.times("wait", kOfResource, {}, [](auto& m) { return &m.resource.wait; });
    table.row("leaked", Count, kOfResource, kAsked, [](auto& m) { return m.leaked; });

    table.row("calls", Count, kOfDependency, kAsked, [](auto& m) { return m.dependency.calls; });
    table.row("timeouts", Count, kOfDependency, kAsked, [](auto& m) { return m.dependency.timeouts; });
    table.row("failures", Count, kOfDependency, kAsked, [](auto& m) { return m.dependency.failures; });
    table.row("utilization", Ratio, kOfDependency, kAsked, [](auto& m) { return m.utilization(); });
    table.row("peak", Count, kOfDependency, kAsked, [](auto& m) { return m.mostCalls; });
    // clang-format on
}

}  // namespace poolscope::sim
