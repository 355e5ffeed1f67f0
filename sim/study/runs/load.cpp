#include "sim/study/runs/load.hpp"

#include <algorithm>
#include <cmath>

#include "sim/study/runs/harm.hpp"
#include "sim/study/runs/metric_choice.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

/// A source of fewer requests is a batch, and not a sample of a lasting load.
constexpr std::int64_t kLeastSteadyCount = 1000;

void turnUp(OpenLoop& loop, int percent) {
    for (RatePoint& point : loop.rate) point.perSecond = point.perSecond * (100 + percent) / 100;
}

/// Rounds up, so that the headroom is never overstated.
void turnUp(ClosedLoop& loop, int percent) {
    const std::int64_t clients = (std::int64_t{loop.clients} * (100 + percent) + 99) / 100;
    loop.clients = static_cast<int>(std::min<std::int64_t>(clients, kUnlimited));
}

void turnUp(LogReplay& log, int percent) { log.speed = log.speed * (100 + percent) / 100; }

/// Whether a longer run has more of it. A window with an end is no longer than before.
bool addsUp(const MetricName& metric, const Scenario& scenario) {
    const std::string& name = metric.group == "windows" ? metric.member : metric.window;
    for (const Window& window : scenario.windows) {
        if (window.name == name && window.to != kForever) return false;
    }
    return metric.unit == Unit::Count && !isLevel(metric.dotted);
}

/// Keeps the bounds on harm, for a run with `load` times the rate and `length` times the time.
void adaptExpect(Scenario& scenario, double load, int length) {
    const std::vector<MetricName> metrics = metricNames(scenario);
    std::vector<Expectation> kept;
    for (Expectation each : scenario.expect) {
        if (!limitsHarm(each)) continue;
        const std::optional<std::size_t> index = findMetric(metrics, each.metric);
        const bool isRate = index && metrics[*index].unit == Unit::PerSecond;
        const double factor =
            isRate ? load : (index && addsUp(metrics[*index], scenario) ? length : 1);
        if (each.bound != 0 && factor != 1) {
            each.bound *= factor;
            each.text += " × " + numberText(factor);
        }
        kept.push_back(std::move(each));
    }
    scenario.expect = std::move(kept);
}

bool isSteady(const Source& source) {
    if (source.count.value_or(kLeastSteadyCount) < kLeastSteadyCount) return false;
    const auto* open = std::get_if<OpenLoop>(&source.form);
    if (open == nullptr) return std::holds_alternative<ClosedLoop>(source.form);
    return std::all_of(open->rate.begin(), open->rate.end(), [open](const RatePoint& point) {
        return point.perSecond == open->rate.front().perSecond;
    });
}

bool hasSteadyLoad(const Scenario& scenario) {
    return !scenario.sources.empty() &&
           std::all_of(scenario.sources.begin(), scenario.sources.end(), isSteady);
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

Nanos stretched(Nanos time, int times) {
    return time == kForever ? time : std::min(time, limits::kTime / times) * times;
}

}  // namespace

Scenario withMoreLoad(Scenario scenario, int percent) {
    for (Source& source : scenario.sources) {
        std::visit([percent](auto& form) { turnUp(form, percent); }, source.form);
    }
    return scenario;
}

Scenario underOtherLoad(Scenario scenario, int percent) {
    if (percent == 0) return scenario;
    adaptExpect(scenario, (100 + percent) / 100.0, 1);
    return withMoreLoad(std::move(scenario), percent);
}

std::optional<Scenario> lengthened(Scenario scenario, int times) {
    const auto submits = [](const TimelineEntry& entry) { return handsOverTask(entry.call.verb); };
    if (!hasSteadyLoad(scenario) ||
        !std::all_of(scenario.timeline.begin(), scenario.timeline.end(), submits))
        return std::nullopt;
    const Nanos end = endOfLoad(scenario);
    bool any = false;
    for (Source& source : scenario.sources) {
        // One that begins late or ends early is a spike, which lasts as long as it says.
        if (source.from > end / times || endOf(source, scenario) < end) continue;
        source.to = stretched(source.to, times);
        if (source.count) source.count = std::min(*source.count * times, limits::kCount);
        any = true;
    }
    if (!any) return std::nullopt;
    if (scenario.until) {
        for (Source& source : scenario.sources) {
            if (source.from > end / times) source.to = std::min(source.to, *scenario.until);
        }
        scenario.until = stretched(*scenario.until, times);
    }
    adaptExpect(scenario, 1, times);
    return scenario;
}

bool fallsBehind(const Scenario& scenario, const Result& result) {
    if (!hasSteadyLoad(scenario)) return false;
    std::vector<std::int64_t> backlog(result.overview.pools.front().size());
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        // A pool that grows without limit keeps its backlog in threads, but only in busy ones.
        const double busy =
            result.value("pools." + scenario.pools[pool].name + ".threads.utilization").value_or(0);
        const std::vector<Slice>& slices = result.overview.pools[pool];
        for (std::size_t at = 0; at < slices.size(); ++at)
            backlog[at] += slices[at].peakQueue + (busy > 0.5 ? slices[at].peakThreads : 0);
    }
    const auto top = std::max_element(backlog.begin(), backlog.end());
    const auto at = static_cast<std::size_t>(top - backlog.begin());
    const Nanos end = endOfLoad(scenario);
    const Nanos topTime = static_cast<Nanos>(at + 1) * result.overview.sliceLength;
    if (end != kForever && topTime < end - end / 10) return false;
    // A queue that just keeps up wanders by about the square root of its tasks.
    const double chance = 10 + 4 * std::sqrt(result.value("tasks.submitted").value_or(0));
    return static_cast<double>(*top - backlog[at / 4]) > chance &&
           backlog[at / 4] < backlog[at / 2] && backlog[at / 2] < backlog[at * 3 / 4] &&
           4 * backlog[at / 2] <= 3 * *top;
}

}  // namespace poolscope::sim
