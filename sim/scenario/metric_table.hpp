#pragma once

#include "sim/scenario/metric_names.hpp"

namespace poolscope::sim {

/// Every metric, in the order of output. A row gives the name, the unit, the role, the parts of a
/// run that have it, whether studies show it unasked, and its value. `times` makes a row for each
/// of kStatistics, and lists the usual ones.
///
/// `m` is the analysis's Measures. A table that wants only the names never calls the lambdas, which
/// is what lets a scenario be read without the analysis.
void listMetrics(auto& table) {
    using enum Unit;
    using enum MetricRole;
    constexpr MetricParts kPools = kOfRun | kOfPool;
    constexpr MetricParts kTasks = kPools | kOfSource;
    constexpr bool kUsual = true;
    constexpr bool kAsked = false;

    // clang-format off
    table.row("tasks.submitted", Count, Neutral, kTasks, kUsual, [](auto& m) { return m.tasks.submitted(); });
    table.row("tasks.completed", Count, Done, kTasks, kUsual, [](auto& m) { return m.tasks.completed; });
    table.row("tasks.failed", Count, Failed, kTasks, kUsual, [](auto& m) { return m.tasks.failed; });
    table.row("tasks.interrupted", Count, Failed, kTasks, kUsual, [](auto& m) { return m.tasks.interrupted; });
    table.row("tasks.rejected", Count, Refused, kTasks, kUsual, [](auto& m) { return m.tasks.rejected; });
    table.row("tasks.discarded", Count, Refused, kTasks, kUsual, [](auto& m) { return m.tasks.discarded; });
    table.row("tasks.cancelled", Count, Failed, kTasks, kUsual, [](auto& m) { return m.tasks.cancelled; });
    table.row("tasks.drained", Count, Harm, kTasks, kUsual, [](auto& m) { return m.tasks.drained; });
    table.row("tasks.removed", Count, Harm, kTasks, kUsual, [](auto& m) { return m.tasks.removed; });
    table.row("tasks.unfinished", Count, Queued, kTasks, kUsual, [](auto& m) { return m.tasks.unfinished; });
    table.row("tasks.callerRan", Count, Harm, kTasks, kUsual, [](auto& m) { return m.tasks.callerRan; });
    table.row("tasks.lossRate", Ratio, Refused, kTasks, kUsual, [](auto& m) { return m.ratio(m.tasks.lost(), m.tasks.submitted()); });
    table.row("tasks.oldestUnfinished", Millis, Harm, kTasks, kUsual, [](auto& m) { return m.millis(m.tasks.oldestUnfinished); });
    table.times("wait", Wait, kTasks, {"mean", "p99"}, [](auto& m) { return &m.tasks.wait; });
    table.times("service", Service, kTasks, {}, [](auto& m) { return &m.tasks.service; });
    table.times("latency", Latency, kTasks, {"mean", "p50", "p90", "p99", "max"}, [](auto& m) { return &m.tasks.latency; });

    table.row("threads.created", Count, Cost, kPools, kAsked, [](auto& m) { return m.threadsCreated; });
    table.row("threads.peak", Count, Size, kPools, kUsual, [](auto& m) { return m.threads.peak; });
    table.row("threads.mean", Number, Cost, kPools, kUsual, [](auto& m) { return m.meanOf(m.threads); });
    table.row("threads.final", Count, Size, kPools, kAsked, [](auto& m) { return m.threads.last; });
    table.row("threads.utilization", Ratio, Cost, kPools, kUsual, [](auto& m) { return m.utilization(); });
    table.row("queue.peak", Count, Queued, kPools, kUsual, [](auto& m) { return m.queue.peak; });
    table.row("queue.mean", Number, Harm, kPools, kUsual, [](auto& m) { return m.meanOf(m.queue); });
    table.row("queue.final", Count, Queued, kPools, kAsked, [](auto& m) { return m.queue.last; });
    table.row("throughput", PerSecond, Throughput, kTasks, kUsual, [](auto& m) { return m.perSecond(m.tasks.completions); });

    table.row("requests.total", Count, Neutral, kTasks, kAsked, [](auto& m) { return m.tasks.requests.total; });
    table.row("requests.succeeded", Count, Done, kTasks, kAsked, [](auto& m) { return m.tasks.requests.succeeded; });
    table.row("requests.timedOut", Count, Failed, kTasks, kUsual, [](auto& m) { return m.tasks.requests.timedOut; });
    table.row("requests.failed", Count, Failed, kTasks, kAsked, [](auto& m) { return m.tasks.requests.failed; });
    table.row("requests.rejected", Count, Refused, kTasks, kAsked, [](auto& m) { return m.tasks.requests.rejected; });
    table.row("requests.unanswered", Count, Harm, kTasks, kAsked, [](auto& m) { return m.tasks.requests.unanswered(); });
    table.row("requests.retries", Count, Harm, kTasks, kUsual, [](auto& m) { return m.tasks.requests.retries; });
    table.row(kSuccessRate, Ratio, SuccessRate, kTasks, kAsked, [](auto& m) { return m.ratio(m.tasks.requests.succeeded, m.tasks.requests.total); });
    table.row("requests.goodput", PerSecond, Throughput, kTasks, kAsked, [](auto& m) { return m.perSecond(m.tasks.requests.successes); });
    table.times("requests.latency", Latency, kTasks, {}, [](auto& m) { return &m.tasks.requests.latency; });
    table.row("elapsed", Millis, Neutral, kTasks, kAsked, [](auto& m) { return m.millis(m.elapsed); });
    table.row("cpu.utilization", Ratio, Cost, kOfRun, kAsked, [](auto& m) { return m.cpuUtilization; });

    table.row("utilization", Ratio, Cost, kOfResource, kAsked, [](auto& m) { return m.utilization(); });
    table.row("timeouts", Count, Harm, kOfResource, kAsked, [](auto& m) { return m.resource.timeouts; });
    table.times("wait", Wait, kOfResource, {}, [](auto& m) { return &m.resource.wait; });
    table.row("leaked", Count, Leaked, kOfResource, kAsked, [](auto& m) { return m.leaked; });

    table.row("calls", Count, Neutral, kOfDependency, kAsked, [](auto& m) { return m.dependency.calls; });
    table.row("timeouts", Count, Harm, kOfDependency, kAsked, [](auto& m) { return m.dependency.timeouts; });
    table.row("failures", Count, Harm, kOfDependency, kAsked, [](auto& m) { return m.dependency.failures; });
    table.row("utilization", Ratio, Cost, kOfDependency, kAsked, [](auto& m) { return m.utilization(); });
    table.row("peak", Count, Size, kOfDependency, kAsked, [](auto& m) { return m.mostCalls; });
    // clang-format on
}

}  // namespace poolscope::sim
