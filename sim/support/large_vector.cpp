#include "sim/support/large_vector.hpp"

#include <sys/mman.h>

#include <memory>
#include <new>

namespace poolscope::sim {

#if defined(MADV_HUGEPAGE) && !defined(__EMSCRIPTEN__)

namespace {

bool wantsHugePages(std::size_t bytes) { return bytes >= kHugePageBytes / 2; }

std::size_t inHugePages(std::size_t bytes) {
    return (bytes + kHugePageBytes - 1) / kHugePageBytes * kHugePageBytes;
}

}  // namespace

void* allocateLarge(std::size_t bytes) {
    if (!wantsHugePages(bytes)) return ::operator new(bytes);
    // A huge page starts at a multiple of its size, so more is mapped and the ends are cut off.
    const std::size_t wanted = inHugePages(bytes);
    std::size_t space = wanted + kHugePageBytes;
    void* const mapped =
        mmap(nullptr, space, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    void* start = mapped;
    std::align(kHugePageBytes, wanted, start, space);
    if (start != mapped) munmap(mapped, wanted + kHugePageBytes - space);
    munmap(static_cast<std::byte*>(start) + wanted, space - wanted);
    madvise(start, wanted, MADV_HUGEPAGE);
    return start;
}

void freeLarge(void* memory, std::size_t bytes) {
    if (!wantsHugePages(bytes)) return ::operator delete(memory);
    munmap(memory, inHugePages(bytes));
}

#else

void* allocateLarge(std::size_t bytes) { return ::operator new(bytes); }
void freeLarge(void* memory, std::size_t /*bytes*/) { ::operator delete(memory); }

#endif

}  // namespace poolscope::sim
