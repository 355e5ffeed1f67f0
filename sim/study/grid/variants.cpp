#include "sim/study/grid/variants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/study/runs/seeds.hpp"
#include "sim/support/errors.hpp"

namespace poolscope::sim {
namespace {

/// Building is so quick that threads share it out in lots.
constexpr std::size_t kLot = 64;

template <class Named>
bool sameNames(const std::vector<Named>& some, const std::vector<Named>& others) {
    return std::equal(some.begin(), some.end(), others.begin(), others.end(),
                      [](const Named& one, const Named& other) { return one.name == other.name; });
}

void requireSameMetrics(const Scenario& first, const Scenario& other, const Grid& grid,
                        std::size_t setting) {
    if (sameNames(first.pools, other.pools) && sameNames(first.sources, other.sources) &&
        sameNames(first.windows, other.windows) && sameNames(first.resources, other.resources) &&
        sameNames(first.dependencies, other.dependencies)) {
        return;
    }
    throw InputError(fmt::format(
        "{} has other pools, sources, windows, resources or dependencies than the settings before "
        "it, and so other metrics; put such variants in files of their "
        "own, and use compare",
        grid.labelOf(setting)));
}

Scenario firstPossible(const Variants& variants) {
    for (std::size_t setting = 0;; ++setting) {
        try {
            return variants.build(setting);
        } catch (const ImpossiblePool& error) {
            if (variants.grid.size() == 1) throw;
            if (setting + 1 < variants.grid.size()) continue;
            throw InputError(
                fmt::format("{}\nNo other setting of the grid is possible either.", error.what()));
        }
    }
}

}  // namespace

Scenario Variants::build(std::size_t setting) const {
    std::vector<Setting> settings = fixed;
    for (Setting& value : grid.valuesOf(setting)) settings.push_back(std::move(value));
    return file.build(settings);
}

Seeds Survey::typicalSeeds() const {
    return *std::max_element(seeds.begin(), seeds.end(), [](Seeds one, Seeds other) {
        return std::pair(one.runs, one.random) < std::pair(other.runs, other.random);
    });
}

Survey survey(const Variants& variants, int runs, const Workers& workers,
              const Inspector& inspect) {
    const std::size_t size = variants.grid.size();
    Survey result{firstPossible(variants), std::vector<Seeds>(size, {.runs = 0, .random = false})};
    const auto surveyOne = [&](std::size_t setting) {
        const Scenario scenario = variants.build(setting);
        requireSameMetrics(result.first, scenario, variants.grid, setting);
        result.seeds[setting] = seedsOf(scenario, runs);
        if (inspect) inspect(setting, scenario);
    };
    runInOrder((size + kLot - 1) / kLot, "", {workers.jobs}, [&](std::size_t lot) -> Delivery {
        std::map<std::size_t, std::string> impossible;
        for (std::size_t setting = lot * kLot; setting < std::min(size, (lot + 1) * kLot);
             ++setting) {
            try {
                surveyOne(setting);
            } catch (const ImpossiblePool& error) {
                impossible[setting] = error.reason;
            }
        }
        return [&result, impossible = std::move(impossible)]() mutable {
            result.impossible.merge(impossible);
            return true;
        };
    });
    return result;
}

}  // namespace poolscope::sim
