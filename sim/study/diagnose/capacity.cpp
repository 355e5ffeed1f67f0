#include "sim/study/diagnose/capacity.hpp"

#include <algorithm>
#include <array>

#include "sim/study/diagnose/blame.hpp"
#include "sim/study/diagnose/cause.hpp"
#include "sim/study/runs/load.hpp"

namespace poolscope::sim {
namespace {

constexpr auto kMoreLoad = std::to_array({50, 125, 250, 500, kMostHeadroomPercent});
constexpr auto kLessLoad = std::to_array({-25, -50, -75, -95});

}  // namespace

Capacity findCapacity(const Lab& lab, bool meetsGoal) {
    if (lab.scenario().sources.empty()) return {};
    std::optional<int> passing;
    std::optional<int> failing;
    std::optional<Observation> broken;
    (meetsGoal ? passing : failing) = 0;
    const auto tryLoad = [&](int percent) {
        Observation observed = lab.observe(lab.scenario(), percent);
        (observed.meetsGoal() ? passing : failing) = percent;
        if (!observed.meetsGoal()) broken = std::move(observed);
    };
    for (const int percent : meetsGoal ? std::span<const int>(kMoreLoad) : kLessLoad) {
        if (!passing || !failing) tryLoad(percent);
    }
    if (!passing) return {-100};
    if (!failing) return {passing, true};
    while (*failing - *passing > std::max(1, (100 + *passing) / 50))
        tryLoad(*passing + (*failing - *passing) / 2);

    Capacity capacity{passing};
    if (!meetsGoal || !broken->stopped.empty()) return capacity;
    // At the very edge any relief would do. A little past it, only that of the bottleneck does.
    tryLoad(*failing + (100 + *failing) / 20);
    const Limits root = findBlame(lab, *broken, *failing, Suspects::All, {}).root;
    if (!root.empty() && broken->stopped.empty())
        capacity.limit = causeOf(lab.scenario(), broken->result, root.front());
    return capacity;
}

}  // namespace poolscope::sim
