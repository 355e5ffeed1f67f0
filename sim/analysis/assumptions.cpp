#include "sim/analysis/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/analysis/findings/needs.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::string_view kUnlimitedDependency = "unlimited-dependency";

// "Many more" calls at once are this many times as many, and this many more.
constexpr double kManyTimes = 1.5;
constexpr std::int64_t kManyMore = 4;

bool replaysLog(const Scenario& scenario) {
    return std::any_of(scenario.sources.begin(), scenario.sources.end(), [](const Source& source) {
        return std::holds_alternative<LogReplay>(source.form);
    });
}

/// A scrape leaves no trace in a scenario but what `init` writes under `assumes`.
bool comesFromScrape(const Scenario& scenario) {
    return std::any_of(
        scenario.assumes.begin(), scenario.assumes.end(),
        [](const std::string& each) { return each.find("scrape") != std::string::npos; });
}

bool computes(const Scenario& scenario) {
    return anyCall(scenario, [](const Call& call) { return call.verb == Verb::Compute; });
}

}  // namespace

std::vector<Assumption> assumptionsOf(const Scenario& scenario) {
    std::vector<Assumption> all;
    for (std::size_t at = 0; at < scenario.resources.size(); ++at) {
        const std::string& name = scenario.resources[at].name;
        if (anyCall(scenario,
                    [at](const Call& call) { return takesPermit(call) && call.resource == at; }))
            continue;
        all.push_back({"unused-resource", name,
                       fmt::format("No task uses {}, so it cannot run out here.", name)});
    }
    if ((replaysLog(scenario) || comesFromScrape(scenario)) && !computes(scenario))
        all.push_back({"no-cpu", "machine", "No step computes, so the CPUs cannot run out here."});
    for (const std::string& sentence : scenario.assumes) all.push_back({"stated", "", sentence});
    return all;
}

bool modelsOnlyThreads(const Scenario& scenario) {
    const auto meetsOtherLimit = [&](const Call& call) {
        return takesPermit(call) || (call.verb == Verb::Call &&
                                     scenario.dependencies[call.dependency].capacity != kUnlimited);
    };
    const bool isOfRealService = replaysLog(scenario) || !scenario.assumes.empty();
    return isOfRealService && !scenario.sources.empty() && !computes(scenario) &&
           !anyCall(scenario, meetsOtherLimit);
}

void assumeUnlimitedDependencies(std::vector<Assumption>& assumptions, const Scenario& scenario,
                                 const Demands& now, const Demands& then, std::string_view when) {
    for (std::size_t at = 0; at < std::min(now.calls.size(), then.calls.size()); ++at) {
        const Dependency& dependency = scenario.dependencies[at];
        const std::int64_t before = now.calls[at].peak;
        const std::int64_t later = then.calls[at].peak;
        const auto isSaid = [&](const Assumption& each) {
            return each.id == kUnlimitedDependency && each.subject == dependency.name;
        };
        if (dependency.capacity != kUnlimited || later < before + kManyMore ||
            static_cast<double>(later) < kManyTimes * static_cast<double>(before) ||
            std::any_of(assumptions.begin(), assumptions.end(), isSaid))
            continue;
        assumptions.push_back(
            {kUnlimitedDependency, dependency.name,
             fmt::format("{}, {} gets up to {} at once, against {} now. It has no \"capacity\", so "
                         "it is taken to stay as fast.",
                         when, dependency.name, countText(later, "call"), countText(before))});
    }
}

}  // namespace poolscope::sim
