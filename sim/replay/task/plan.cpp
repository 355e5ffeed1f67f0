#include "sim/replay/task/plan.hpp"

#include <algorithm>

#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"

namespace poolscope::sim {
namespace {

/// Null unless one draw decides the step. A call is given its dependency's latency for that.
const Sampler* onlyDrawOf(Plan& step, const Scenario& scenario) {
    const Call& call = *step.call;
    if (step.onlyTakesTime) return step.fixedDuration == kNotYet ? &step.duration : nullptr;
    if (call.verb != Verb::Call || !call.drawn.empty()) return nullptr;
    const Dependency& dependency = scenario.dependencies[call.dependency];
    const Distribution& latency = call.latency ? *call.latency : dependency.latency;
    if (dependency.failureRate > 0 || !dependency.outages.empty() ||
        std::holds_alternative<Fixed>(latency))
        return nullptr;
    return &step.latency.emplace(latency);
}

/// For the first so many of the steps in `plan` whose time is drawn once for each request.
void drawAheadIn(Plan& plan, const Scenario& scenario, Random requests,
                 std::vector<std::size_t>& path, int& most) {
    for (Plan& step : plan.steps) {
        if (!isStepOnly(step.call->verb) || step.call->count) continue;
        path.push_back(step.place);
        if (const Sampler* time = onlyDrawOf(step, scenario); time != nullptr && most-- > 0)
            step.ahead = std::make_unique<DrawnAhead>(*time, requests, path);
        drawAheadIn(step, scenario, requests, path, most);
        path.pop_back();
    }
}

}  // namespace

Plan::Plan(const Call& planned, Blocking around)
    : call(&planned),
      duration(planned.duration),
      blocking{planned.managed, planned.pinned},
      callerPinned(around.pinned) {
    if (!handsOverTask(planned.verb))
        blocking = {planned.managed || around.managed, planned.pinned || around.pinned};
    if (const auto* fixed = std::get_if<Fixed>(&planned.duration)) fixedDuration = fixed->value;
    if (planned.latency) latency.emplace(*planned.latency);
    steps.reserve(planned.steps.size());
    for (const Call& step : planned.steps) {
        Plan& added = steps.emplace_back(step, blocking);
        added.place = steps.size() - 1;
        added.onlyTakesTime = isStepOnly(step.verb) && infoOf(step.verb).has(key::kDuration) &&
                              !step.hasSteps && !step.count && step.leakRate == 0;
        added.isSimple =
            (step.verb == Verb::Call || step.verb == Verb::Acquire || step.verb == Verb::Release) &&
            !step.count && step.leakRate == 0;
        if (namesTask(step.verb)) named.insert(step.task);
        if (step.verb == Verb::Use) named.insert(added.named.begin(), added.named.end());
    }
}

Plan::Plan(Plan&& other) noexcept = default;
Plan::~Plan() = default;

void Plan::drawAhead(const Scenario& scenario, Random requests) {
    int most = 16;  // Each takes 2 kB.
    std::vector<std::size_t> path;
    if (!isPeriodic(call->verb)) drawAheadIn(*this, scenario, requests, path, most);
}

TaskDraw drawFor(const Plan& plan, Random stream, std::uint32_t request) {
    Random own = stream;
    return {stream,
            plan.logged != nullptr ? plan.logged->durationOf(request) : plan.duration.draw(own)};
}

TaskNames namedTasks(const Scenario& scenario) {
    TaskNames names;
    forEachCall(scenario, [&](const Call& call) {
        if (namesTask(call.verb)) names.insert(call.task);
    });
    return names;
}

bool submitsAfter(const std::vector<TimelineEntry>& timeline, Nanos time) {
    const auto isLater = [time](const TimelineEntry& entry) {
        return (handsOverTask(entry.call.verb) || invokesTasks(entry.call.verb)) &&
               entry.at + (entry.call.count.value_or(1) - 1) * entry.every > time;
    };
    return std::any_of(timeline.begin(), timeline.end(), isLater);
}

bool holdsUpCallers(const Scenario& scenario) {
    return std::any_of(scenario.pools.begin(), scenario.pools.end(),
                       [](const PoolSpec& pool) { return traitsOf(pool).holdsUpCallers; }) ||
           anyCall(scenario, [](const Call& call) {
               return call.verb == Verb::SetRejection && holdsUpCallers(call.rejection);
           });
}

}  // namespace poolscope::sim
