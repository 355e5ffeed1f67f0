#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sim/study/grid/variants.hpp"

namespace poolscope::sim {

/// The possible settings of a grid, in the order in which to try them.
struct Candidates {
    Survey survey;
    std::vector<std::size_t> cheapestFirst;
};

/// Orders them by their value on `axis` if there is one, then by footprint, then as in the grid.
/// Throws InputError, also if that axis has values that are not numbers or times.
Candidates listCandidates(const Variants& variants, int runs, std::optional<std::size_t> axis,
                          const Workers& workers);

}  // namespace poolscope::sim
