#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace poolscope::sim {

/// The indexes from 0 to `count` - 1, sorted by `precedes`. Equals keep their order. Code that is
/// not hot sorts through this, since each further use of std::stable_sort is slow to compile.
std::vector<std::size_t> ranking(std::size_t count,
                                 const std::function<bool(std::size_t, std::size_t)>& precedes);

/// The indexes of `keys`, from the lowest key to the highest.
template <class Key>
std::vector<std::size_t> ranking(const std::vector<Key>& keys) {
    return ranking(keys.size(),
                   [&](std::size_t one, std::size_t other) { return keys[one] < keys[other]; });
}

}  // namespace poolscope::sim
