#pragma once

#include <cstddef>
#include <vector>

namespace poolscope::sim {

void* allocateLarge(std::size_t bytes);
void freeLarge(void* memory, std::size_t bytes);

/// Puts a large array on huge pages where the system has them. Reading it at random then seldom
/// waits for a page to be looked up.
template <class T>
struct LargeAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name

    LargeAllocator() = default;
    template <class Other>
    explicit LargeAllocator(const LargeAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) { return static_cast<T*>(allocateLarge(count * sizeof(T))); }
    void deallocate(T* array, std::size_t count) { freeLarge(array, count * sizeof(T)); }
    bool operator==(const LargeAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

inline constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;

}  // namespace poolscope::sim
