#include "sim/study/runs/seeds.hpp"

#include <algorithm>
#include <variant>

#include "sim/scenario/chance.hpp"

namespace poolscope::sim {
namespace {

bool arrivesAtRandom(const Source& source) {
    if (const auto* open = std::get_if<OpenLoop>(&source.form)) {
        return open->arrivals == Arrivals::Poisson;
    }
    if (const auto* log = std::get_if<LogReplay>(&source.form)) return log->spread > 0;
    const auto* closed = std::get_if<ClosedLoop>(&source.form);
    return closed != nullptr && isRandom(closed->thinkTime);
}

bool dependsOnSeed(const Scenario& scenario) {
    const auto any = [](const auto& all, const auto& test) {
        return std::any_of(all.begin(), all.end(), test);
    };
    return any(scenario.dependencies, [](const Dependency& each) { return isRandom(each); }) ||
           any(scenario.sources,
               [&](const Source& source) {
                   return arrivesAtRandom(source) || drawsAtRandom(source.call, scenario) ||
                          source.failureRate > 0 || source.retry.jitter > 0;
               }) ||
           any(scenario.timeline,
               [&](const TimelineEntry& entry) { return drawsAtRandom(entry.call, scenario); });
}

}  // namespace

Seeds seedsOf(const Scenario& scenario, int runs) {
    const bool random = dependsOnSeed(scenario);
    return {scenario.seed, random ? runs : 1, random};
}

Seeds seedsAfter(Seeds seeds) {
    seeds.first += seeds.runs;
    return seeds;
}

}  // namespace poolscope::sim
