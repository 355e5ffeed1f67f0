#include "sim/study/runs/seeds.hpp"

#include <algorithm>
#include <variant>

namespace poolscope::sim {
namespace {

bool isRandom(const Distribution& distribution) {
    return !std::holds_alternative<Fixed>(distribution);
}

bool isRandom(const Call& call) {
    return isRandom(call.duration) || std::any_of(call.steps.begin(), call.steps.end(),
                                                  [](const Call& step) { return isRandom(step); });
}

bool arrivesAtRandom(const Source& source) {
    if (const auto* open = std::get_if<OpenLoop>(&source.form)) {
        return open->arrivals == Arrivals::Poisson;
    }
    if (const auto* log = std::get_if<LogReplay>(&source.form)) return log->spread > 0;
    const auto* closed = std::get_if<ClosedLoop>(&source.form);
    return closed != nullptr && isRandom(closed->thinkTime);
}

bool isRandom(const Source& source) {
    return arrivesAtRandom(source) || isRandom(source.call) || source.failureRate > 0 ||
           source.retry.jitter > 0;
}

bool isRandom(const Dependency& dependency) {
    const auto varies = [](const auto& spell) {
        return isRandom(spell.latency) || (spell.failureRate > 0 && spell.failureRate < 1);
    };
    return varies(dependency) ||
           std::any_of(dependency.outages.begin(), dependency.outages.end(), varies);
}

bool isRandom(const Scenario& scenario) {
    return std::any_of(scenario.dependencies.begin(), scenario.dependencies.end(),
                       [](const Dependency& dependency) { return isRandom(dependency); }) ||
           std::any_of(scenario.sources.begin(), scenario.sources.end(),
                       [](const Source& source) { return isRandom(source); }) ||
           std::any_of(scenario.timeline.begin(), scenario.timeline.end(),
                       [](const TimelineEntry& entry) { return isRandom(entry.call); });
}

}  // namespace

Seeds seedsOf(const Scenario& scenario, int runs) {
    const bool random = isRandom(scenario);
    return {scenario.seed, random ? runs : 1, random};
}

Seeds seedsAfter(Seeds seeds) {
    seeds.first += seeds.runs;
    return seeds;
}

}  // namespace poolscope::sim
