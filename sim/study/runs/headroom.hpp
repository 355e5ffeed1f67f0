#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "sim/study/runs/load.hpp"

/// The one search for how much load a service bears.
namespace poolscope::sim {

/// The search ends at ten times the load, and at a twentieth of it.
inline constexpr int kMostHeadroomPercent = 900;
inline constexpr int kLeastHeadroomPercent = -95;
inline constexpr int kBearsNothing = -100;

struct HeadroomSearch {
    /// The seeds and lengths of the runs that must all bear it. The search is made on the first,
    /// and each of the others bears that out or lowers it.
    std::vector<Conditions> runs;
    std::function<bool(const Conditions&)> bears;

    std::optional<int> passing{};  ///< A load, in percent more, that they all are known to bear,
    std::optional<int> failing{};  ///< and one that some run is known not to.
    /// The answer is within so many percent of the load. With 0 it is exact: every run bears it,
    /// and one does not bear one percent more.
    int precision = 0;
};

struct LoadBorne {
    int percent = 0;
    std::optional<Conditions> beyond;  ///< The run that set the limit, if one did.
};

LoadBorne findHeadroom(const HeadroomSearch& search);

}  // namespace poolscope::sim
