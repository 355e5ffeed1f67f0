#include "sim/study/diagnose/service_headroom.hpp"

#include <algorithm>

#include "sim/study/diagnose/blame.hpp"
#include "sim/study/diagnose/cause_text.hpp"
#include "sim/study/runs/headroom.hpp"

namespace poolscope::sim {
namespace {

// In percent of the load: for the service as it is, and for a cure.
constexpr int kPrecisionOfService = 2;
constexpr int kPrecisionOfCure = 4;
constexpr int kSeedsOfHeadroom = 4;
/// At the very edge any relief would do. This far past it, only that of the bottleneck does.
constexpr int kPastTheEdgePercent = 10;
/// A deadlock is the rarer the less the load, but comes at last. One long run without it is luck
/// at the edge, and so the headroom stays this far below.
constexpr int kBelowDeadlockPercent = 12;

int moved(int percent, int by) { return (100 + percent) * (100 + by) / 100 - 100; }

/// Also gives the run that set the limit.
std::pair<ServiceHeadroom, std::optional<Conditions>> measure(const Lab& lab,
                                                              const Scenario& scenario,
                                                              HeadroomSearch search) {
    ServiceHeadroom headroom;
    bool deadlocks = false;
    for (int seed = 0; seed < lab.affordableSeeds(kSeedsOfHeadroom); ++seed)
        search.runs.push_back(lab.onSeed(seed));
    if (const auto longRun = lab.longRunOf(scenario, 0)) search.runs.push_back(*longRun);
    search.bears = [&](const Conditions& run) {
        const Observation observed = lab.observe(scenario, run);
        const bool bears = lab.accepts(observed);
        if (bears && run.length == 1) headroom.demand = observed.result.demand;
        if (!bears) deadlocks = hasFinding(observed.result, FindingId::Deadlock);
        return bears;
    };
    const LoadBorne borne = findHeadroom(search);
    headroom.percent = borne.percent;
    headroom.isMostTried = !borne.beyond;
    if (deadlocks && borne.percent != kBearsNothing) {
        const int least = search.passing.value_or(borne.percent < 0 ? kLeastHeadroomPercent : 0);
        headroom.percent = std::max(moved(borne.percent, -kBelowDeadlockPercent), least);
    }
    return {headroom, borne.beyond};
}

}  // namespace

std::optional<ServiceHeadroom> headroomOf(const Lab& lab, const Scenario& scenario,
                                          std::optional<int> spare) {
    if (scenario.sources.empty()) return std::nullopt;
    auto [headroom, beyond] =
        measure(lab, scenario,
                {.passing = spare, .precision = spare ? kPrecisionOfCure : kPrecisionOfService});
    if (!beyond) return headroom;

    // The first of these that fails is the cheapest run to ask what breaks.
    const int past = moved(beyond->percent, kPastTheEdgePercent);
    for (const Conditions& run : {Conditions{beyond->seed, past},
                                  Conditions{beyond->seed, past, beyond->length}, *beyond}) {
        const Observation broken = lab.observe(scenario, run);
        if (!broken.stopped.empty() || lab.accepts(broken)) continue;
        const Causes root = findBlame(lab, scenario, broken, {}).root;
        if (!root.empty()) headroom.limit = namedCause(scenario, broken.result, root.front());
        break;
    }
    return headroom;
}

std::optional<ServiceHeadroom> shortfallOf(const Lab& lab) {
    if (lab.scenario().sources.empty()) return std::nullopt;
    // Less load cannot do what unlimited room does not.
    if (!lab.isEnough(lab.unlimited())) return ServiceHeadroom{kBearsNothing};
    return measure(lab, lab.scenario(), {.failing = 0, .precision = kPrecisionOfService}).first;
}

}  // namespace poolscope::sim
