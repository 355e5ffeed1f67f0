#include "sim/replay/expand.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>

#include "sim/replay/drawn_calls.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/replay/source/request_draws.hpp"
#include "sim/replay/source/thread_names.hpp"
#include "sim/replay/task/played_task.hpp"
#include "sim/scenario/metric_names.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

bool isClosedLoop(const Source& source) { return std::holds_alternative<ClosedLoop>(source.form); }

/// Writes down the calls that the sources make. Which caller makes one, and whether there is a
/// retry, depends on the pool, so they have to be taken from a run.
class CallRecorder final : public Listener {
public:
    explicit CallRecorder(const Scenario& scenario) : scenario_(&scenario), drawn_(scenario) {}

    void on(const Stamp& stamp, const Event& event) override {
        if (const auto* begin = std::get_if<event::CallBegin>(&event)) onCall(stamp, *begin);
        if (const auto* settle = std::get_if<event::Settle>(&event))
            onSettle(playedTask(settle->task));
    }

    std::vector<TimelineEntry> takeCalls() { return std::move(calls_); }
    [[nodiscard]] bool dependsOnPool() const { return dependsOnPool_; }

private:
    [[nodiscard]] const Source* expandedSourceOf(const TaskRecord* task) const {
        if (task == nullptr || task->source == kNoSource) return nullptr;
        const Source& source = scenario_->sources[static_cast<std::size_t>(task->source)];
        return isClosedLoop(source) ? nullptr : &source;
    }

    void onCall(const Stamp& stamp, const event::CallBegin& begin) {
        const Source* const source = expandedSourceOf(begin.task);
        if (source == nullptr) return;
        if (handsOverTask(begin.call->verb)) {
            dependsOnPool_ = dependsOnPool_ || begin.task->attempt > 1 ||
                             stamp.thread != callerName(source->name, 1);
            addSubmission(playedTask(begin.task), std::string(stamp.thread));
        } else if (stamp.thread == timekeeperName(source->name)) {
            dependsOnPool_ = true;
            drawn_.count();
            calls_.push_back(
                {.at = stamp.time, .caller = std::string(stamp.thread), .call = *begin.call});
            calls_.back().call.task = taskId(*begin.task);
        }
    }

    /// A task that was never submitted found every caller held up to the end, so any will do.
    void onSettle(const PlayedTask& task) {
        const Source* const source = expandedSourceOf(&task);
        if (source != nullptr && !task.called) addSubmission(task, callerName(source->name, 1));
    }

    void addSubmission(const PlayedTask& task, std::string caller) {
        Call call = drawn_.request(*task.plan, task.draw.stream, task.draw.duration, task.fails);
        call.id = taskId(task);
        const Nanos at = task.due - call.delay;
        calls_.push_back({.at = at, .caller = std::move(caller), .call = std::move(call)});
    }

    const Scenario* scenario_;
    DrawnCalls drawn_;
    std::vector<TimelineEntry> calls_;
    bool dependsOnPool_ = false;
};

/// Whether the metric measures the clients of a source that is being expanded.
bool measuresExpandedSource(const Scenario& scenario, const MetricName& metric) {
    if (metric.group != "sources") return metric.leaf.starts_with("requests.");
    return std::any_of(scenario.sources.begin(), scenario.sources.end(), [&](const Source& source) {
        return source.name == metric.member && !isClosedLoop(source);
    });
}

/// Gives their number.
std::size_t dropExpectationsOfSources(const Scenario& scenario, std::vector<Expectation>& expect) {
    // Two metrics can have one name, which then means the first.
    std::map<std::string, bool> isDropped{
        {std::string(kFindingsPrefix).append(nameOf(FindingId::Overload)), true}};
    for (const MetricName& metric : metricNames(scenario))
        isDropped.emplace(metric.dotted, measuresExpandedSource(scenario, metric));
    return std::erase_if(expect, [&](const Expectation& each) { return isDropped[each.metric]; });
}

}  // namespace

Expansion expand(const Scenario& scenario) {
    Expansion expansion{scenario, {}};
    Scenario& expanded = expansion.scenario;
    if (std::erase_if(expanded.sources,
                      [](const Source& source) { return !isClosedLoop(source); }) == 0)
        return expansion;

    CallRecorder recorder(scenario);
    simulate(scenario, {.listeners = {&recorder}});
    std::vector<TimelineEntry> calls = recorder.takeCalls();
    expanded.timeline.insert(expanded.timeline.end(), std::make_move_iterator(calls.begin()),
                             std::make_move_iterator(calls.end()));

    if (recorder.dependsOnPool())
        expansion.notes.emplace_back(
            "the callers, retries and cancellations are those of this pool; expand again after "
            "changing it.");
    const std::size_t dropped = dropExpectationsOfSources(scenario, expanded.expect);
    if (dropped > 0)
        expansion.notes.push_back(fmt::format(
            "left out {} about sources and their requests, which a timeline does not have.",
            countText(static_cast<std::int64_t>(dropped), "expectation")));
    return expansion;
}

std::vector<DrawnRequest> drawRequests(const Scenario& scenario) {
    std::vector<DrawnRequest> requests;
    DrawnCalls drawn(scenario);
    for (const Source& source : scenario.sources) {
        RequestDraws draws(scenario, source);
        const Plan& plan = draws.plan();
        const Nanos last = scenario.until.value_or(limits::kTime);
        std::uint32_t number = 0;
        for (Nanos at = draws.nextArrival(); at <= last; at = draws.nextArrival()) {
            DrawnRequest& request = requests.emplace_back(DrawnRequest{&source, at});
            ++number;
            for (std::uint16_t attempt = 1; attempt <= source.retry.attempts; ++attempt) {
                const Random stream = draws.streamOf({number, attempt});
                Call call = drawn.request(plan, stream, drawFor(plan, stream, number).duration,
                                          draws.fails(stream));
                TaskRecord task;
                task.call = &source.call;
                task.number = number;
                task.attempt = attempt;
                call.id = taskId(task);
                request.attempts.push_back({std::move(call), draws.backoff(attempt, stream)});
            }
        }
    }
    return requests;
}

}  // namespace poolscope::sim
