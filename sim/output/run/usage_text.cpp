#include "sim/output/run/usage_text.hpp"

#include <cmath>
#include <utility>
#include <vector>

#include "sim/analysis/findings/wording.hpp"
#include "sim/output/run/metric_scope.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/support/ranking.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// Smaller parts of the time are left out.
constexpr double kLeastPart = 0.001;

struct TimePart {
    double time;
    std::string words;
};

/// Those that are worth showing.
std::vector<TimePart> partsOf(const Scenario& scenario, const TimeSpent& spent) {
    const double least = kLeastPart * spent.total();
    std::vector<TimePart> parts;
    const auto add = [&](double time, std::string words) {
        if (time >= least) parts.push_back({time, std::move(words)});
    };
    const auto addEach = [&](const std::vector<double>& times, const char* words,
                             const auto& subjects) {
        for (std::size_t at = 0; at < times.size(); ++at) add(times[at], words + subjects[at].name);
    };
    add(spent.working, "working");
    add(spent.queued, "in the queue, waiting for a thread");
    add(spent.outside, "waiting for the connector to accept them");
    add(spent.cpus, "held back by the CPUs");
    add(spent.carrier, "waiting for a carrier");
    for (std::size_t at = 0; at < spent.resources.size(); ++at)
        add(spent.resources[at], "waiting for " + permitText(scenario.resources[at]));
    addEach(spent.sharing, "held back by the capacity of ", scenario.dependencies);
    addEach(spent.dependencies, "in calls to ", scenario.dependencies);
    addEach(spent.tasks, "waiting for tasks of ", scenario.pools);
    addEach(spent.room, "waiting for room in ", scenario.pools);
    return parts;
}

std::string capacityTable(const Scenario& scenario, const Result& result, const Style& style) {
    Table table({{gutterCell("Resource")},
                 {"size", Align::Right},
                 {"in use", Align::Right},
                 {"wait mean", Align::Right},
                 {"wait p99", Align::Right},
                 {"timeouts", Align::Right}});
    const MetricScope run = MetricScope::of(result, "").front();
    bool any = run.value("cpu.utilization") > 0;
    if (any) table.addRow({"CPUs", countText(scenario.machine.cpus), run.text("cpu.utilization")});
    const std::vector<MetricScope> resources = MetricScope::of(result, "resources");
    for (std::size_t at = 0; at < resources.size(); ++at) {
        const MetricScope& resource = resources[at];
        if (resource.count("wait.count") == 0 && resource.value("utilization").value_or(0) == 0)
            continue;
        any = true;
        table.addRow({resource.name(), countText(scenario.resources[at].permits),
                      resource.text("utilization"), resource.text("wait.mean"),
                      resource.text("wait.p99"), resource.text("timeouts")});
    }
    return any ? table.text(style) : "";
}

std::string dependencyTable(const Result& result, const Style& style) {
    Table table({{gutterCell("Remote")},
                 {"calls", Align::Right},
                 {"timeouts", Align::Right},
                 {"failures", Align::Right},
                 {"at once", Align::Right},
                 {"in use", Align::Right}});
    bool any = false;
    for (const MetricScope& dependency : MetricScope::of(result, "dependencies")) {
        if (dependency.count("calls") == 0) continue;
        any = true;
        table.addRow(
            {dependency.name(), dependency.text("calls"), dependency.text("timeouts"),
             dependency.text("failures"), dependency.text("peak"),
             dependency.value("utilization") ? dependency.text("utilization") : "no limit"});
    }
    return any ? table.text(style) : "";
}

}  // namespace

std::string timeSpentText(const Scenario& scenario, const Result& result, const Style& style) {
    TimeSpent spent = result.timeSpent.requests;
    const bool ofRequests = spent.total() > 0;
    if (!ofRequests) {
        for (const TimeSpent& pool : result.timeSpent.pools) spent.add(pool);
    }
    const double total = spent.total();
    if (total == 0 || (!ofRequests && total == spent.queued + spent.working)) return "";
    Table table({{}, {"", Align::Right}, {}});
    bool first = true;
    const std::vector<TimePart> parts = partsOf(scenario, spent);
    const auto isLonger = [&](std::size_t one, std::size_t other) {
        return parts[one].time > parts[other].time;
    };
    for (const std::size_t at : ranking(parts.size(), isLonger)) {
        const auto& [time, words] = parts[at];
        const std::string whose = ofRequests ? "of the requests' time " : "of the tasks' time ";
        table.addRow({{gutterCell(first ? "Spent" : ""), Tone::Bold},
                      percentText(std::round(1000 * time / total) / 1000),
                      first ? whose + words : words});
        first = false;
    }
    return table.text(style);
}

std::string usageText(const Scenario& scenario, const Result& result, const Style& style) {
    return sections({capacityTable(scenario, result, style), dependencyTable(result, style)});
}

}  // namespace poolscope::sim
