#include "sim/study/tune/candidates.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/study/tune/footprint.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/ranking.hpp"
#include "sim/text/duration.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/spelling.hpp"

namespace poolscope::sim {
namespace {

/// A bare number reads as milliseconds, which keeps numbers in their order.
Nanos sizeOf(const Setting& setting) {
    const input::ParsedTime time = input::parseTime(setting.value);
    if (time.ok()) return time.value;
    if (input::parseSize(setting.value) == kUnlimited) return kForever;
    throw InputError(fmt::format("--minimize {}: its value {} is not a number or a time",
                                 setting.key, input::inQuotes(setting.value)));
}

}  // namespace

Candidates listCandidates(const Variants& variants, int runs, std::optional<std::size_t> axis,
                          const Workers& workers) {
    std::vector<std::pair<Nanos, decltype(Footprint().rank())>> costs(variants.grid.size());
    Candidates candidates{
        survey(variants, runs, workers, [&](std::size_t setting, const Scenario& scenario) {
            costs[setting] = {axis ? sizeOf(variants.grid.valuesOf(setting)[*axis]) : 0,
                              footprintOf(scenario).rank()};
        })};
    for (const std::size_t setting : ranking(costs)) {
        if (!candidates.survey.impossible.contains(setting))
            candidates.cheapestFirst.push_back(setting);
    }
    return candidates;
}

}  // namespace poolscope::sim
