#include "sim/study/tune/headroom.hpp"

#include <algorithm>
#include <utility>

#include "sim/study/tune/trial.hpp"

namespace poolscope::sim {
namespace {

constexpr int kFirstStepPercent = 8;

/// The headroom on one seed, which is known to fail at `failing` percent if that is given.
Headroom headroomOn(const Scenario& scenario, Seeds seed, std::optional<int> failing) {
    Headroom headroom;
    for (int percent = failing.value_or(kFirstStepPercent); percent > headroom.percent;) {
        Summary summary = playInFull(withMoreLoad(scenario, percent), seed, {});
        if (summary.passed()) {
            headroom.percent = percent;
        } else {
            failing = percent;
            headroom.beyond = std::move(summary);
        }
        // Doubles until something fails, and then halves the gap.
        percent = failing ? (headroom.percent + *failing) / 2
                          : std::min(2 * percent, kMostHeadroomPercent);
    }
    return headroom;
}

}  // namespace

std::optional<Headroom> findHeadroom(const Scenario& scenario, Seeds seeds,
                                     const Workers& workers) {
    if (scenario.sources.empty()) return std::nullopt;
    // Searching on one seed is cheap. The others then bear the result out, or give a harder seed.
    Headroom headroom = headroomOn(scenario, {seeds.first, 1, seeds.random}, std::nullopt);
    while (seeds.runs > 1 && headroom.percent > 0) {
        const Summary all =
            playUntilFailure(withMoreLoad(scenario, headroom.percent), seeds, workers);
        if (all.passed()) break;
        headroom = headroomOn(scenario, {seeds.first + all.seeds.runs - 1, 1}, headroom.percent);
    }
    return headroom;
}

}  // namespace poolscope::sim
