#include "sim/study/runs/load.hpp"

#include <algorithm>

#include "sim/analysis/bounds.hpp"
#include "sim/analysis/findings/backlog.hpp"
#include "sim/scenario/load.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A shorter run would end before queues and timeouts had their effect.
constexpr Nanos kShortestRun = 20 * kSecond;

/// Whether a longer run has more of it. A window with an end is no longer than before.
bool addsUp(const Bound& bound, const Scenario& scenario) {
    const bool goesOn = bound.span == 0 || scenario.windows[bound.span - 1].to == kForever;
    return goesOn && bound.unit == Unit::Count && !isLevel(bound.role);
}

/// Keeps the bounds on harm, for a run with `load` times the rate and `length` times the time.
void adaptExpect(Scenario& scenario, double load, double length) {
    std::vector<Expectation> kept;
    for (Expectation each : scenario.expect) {
        const Bound bound(scenario, each);
        if (!bound.limitsHarm) continue;
        const bool grows = addsUp(bound, scenario) && !each.metric.starts_with(kFindingsPrefix);
        const double factor = bound.unit == Unit::PerSecond ? load : (grows ? length : 1);
        if (each.bound != 0 && factor != 1) {
            each.bound *= factor;
            each.text += " × " + numberText(factor);
        }
        kept.push_back(std::move(each));
    }
    scenario.expect = std::move(kept);
}

bool canGoOn(const Source& source) {
    const auto* open = std::get_if<OpenLoop>(&source.form);
    if (open == nullptr) return !isBatch(source) && std::holds_alternative<ClosedLoop>(source.form);
    return !isBatch(source) && open->rate.back().perSecond <= open->rate.front().perSecond;
}

bool isSteady(const Source& source) {
    const auto* open = std::get_if<OpenLoop>(&source.form);
    return canGoOn(source) &&
           (open == nullptr ||
            std::all_of(open->rate.begin(), open->rate.end(), [open](const RatePoint& point) {
                return point.perSecond == open->rate.front().perSecond;
            }));
}

/// kForever if only a count ends it.
Nanos endOf(const Source& source, const Scenario& scenario) {
    return std::min(source.to, scenario.until.value_or(kForever));
}

Nanos endOfLoad(const Scenario& scenario) {
    Nanos end = 0;
    for (const Source& source : scenario.sources) end = std::max(end, endOf(source, scenario));
    return end;
}

std::int64_t scaled(std::int64_t amount, double times, std::int64_t most) {
    const double product = static_cast<double>(amount) * times;
    return product < static_cast<double>(most) ? static_cast<std::int64_t>(product) : most;
}

Nanos stretched(Nanos time, double times) {
    return time == kForever ? time : scaled(time, times, limits::kTime);
}

}  // namespace

Scenario underOtherLoad(Scenario scenario, int percent) {
    if (percent == 0) return scenario;
    adaptExpect(scenario, factorOf(percent), 1);
    return withLoad(std::move(scenario), factorOf(percent));
}

bool hasSteadyLoad(const Scenario& scenario) {
    return !scenario.sources.empty() &&
           std::all_of(scenario.sources.begin(), scenario.sources.end(), isSteady);
}

std::optional<Scenario> lengthened(Scenario scenario, double times) {
    const auto submits = [](const TimelineEntry& entry) { return handsOverTask(entry.call.verb); };
    if (!std::all_of(scenario.sources.begin(), scenario.sources.end(), canGoOn) ||
        !std::all_of(scenario.timeline.begin(), scenario.timeline.end(), submits))
        return std::nullopt;
    const Nanos end = endOfLoad(scenario);
    // One that begins late or ends early is a spike, which lasts as long as it says.
    const auto beginsLate = [end](const Source& source) { return source.from > end / kLongRun; };
    bool any = false;
    for (Source& source : scenario.sources) {
        if (beginsLate(source) || endOf(source, scenario) < end) continue;
        source.to = stretched(source.to, times);
        if (source.count) source.count = scaled(*source.count, times, limits::kCount);
        any = true;
    }
    if (!any) return std::nullopt;
    if (scenario.until) {
        for (Source& source : scenario.sources) {
            if (beginsLate(source)) source.to = std::min(source.to, *scenario.until);
        }
        scenario.until = stretched(*scenario.until, times);
    }
    adaptExpect(scenario, 1, times);
    return scenario;
}

std::optional<Scenario> shortened(const Scenario& scenario, double part) {
    const Nanos end = endOfLoad(scenario);
    const auto lastsThroughout = [&](const Source& source) {
        return source.from == 0 && endOf(source, scenario) == end;
    };
    const auto neverFails = [](const Dependency& each) { return each.outages.empty(); };
    const Nanos shortest = std::max(kShortestRun, 2 * scenario.warmUp);
    if (!hasSteadyLoad(scenario) || !scenario.timeline.empty() || !scenario.windows.empty() ||
        end == kForever || end <= shortest ||
        !std::all_of(scenario.sources.begin(), scenario.sources.end(), lastsThroughout) ||
        !std::all_of(scenario.dependencies.begin(), scenario.dependencies.end(), neverFails))
        return std::nullopt;
    return lengthened(scenario,
                      std::max(part, static_cast<double>(shortest) / static_cast<double>(end)));
}

}  // namespace poolscope::sim
