#include "sim/support/ranking.hpp"

#include <algorithm>
#include <numeric>

namespace poolscope::sim {

std::vector<std::size_t> ranking(std::size_t count,
                                 const std::function<bool(std::size_t, std::size_t)>& precedes) {
    std::vector<std::size_t> indexes(count);
    std::iota(indexes.begin(), indexes.end(), 0);
    std::stable_sort(indexes.begin(), indexes.end(),
                     [&](std::size_t one, std::size_t other) { return precedes(one, other); });
    return indexes;
}

}  // namespace poolscope::sim
