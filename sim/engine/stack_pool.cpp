#include "sim/engine/stack_pool.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <string>

#include "sim/support/errors.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kLeastBatch = 8;
constexpr std::size_t kMostBatch = 1024;

/// Every fiber runs the same code, so the first ones would meet any overflow.
constexpr std::size_t kGuardsInOneRun = 256;
constexpr std::size_t kGuardsInProcess = 16'384;
std::atomic<std::size_t> guardsInUse = 0;

/// Stacks that all began at a page boundary would compete for the same few cache sets.
constexpr std::size_t kStaggerStep = 192;
constexpr std::size_t kStaggerSteps = 8;

#ifdef __EMSCRIPTEN__

// WebAssembly has one flat memory, with no mappings and no protection.
std::size_t pageBytes() { return 256; }
void* mapPages(std::size_t bytes) { return std::aligned_alloc(pageBytes(), bytes); }
void unmapPages(std::span<std::byte> pages) { std::free(pages.data()); }
bool forbidPage(std::byte* /*page*/) { return false; }

#else

std::size_t pageBytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// Null if there is no memory.
void* mapPages(std::size_t bytes) {
    void* const pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages == MAP_FAILED) return nullptr;
#ifdef MADV_NOHUGEPAGE
    madvise(pages, bytes, MADV_NOHUGEPAGE);  // A huge page would touch every stack whole.
#endif
    return pages;
}

void unmapPages(std::span<std::byte> pages) { munmap(pages.data(), pages.size()); }
bool forbidPage(std::byte* page) { return mprotect(page, pageBytes(), PROT_NONE) == 0; }

#endif

}  // namespace

StackPool::StackPool(std::size_t stackBytes)
    : pageBytes_(pageBytes()),
      slotBytes_((stackBytes + pageBytes_ - 1) / pageBytes_ * pageBytes_ + pageBytes_) {}

StackPool::~StackPool() {
    for (const std::span<std::byte> batch : batches_) {
        Fiber::forget(batch);
        unmapPages(batch);
    }
    guardsInUse -= guardPages_;
}

Stack StackPool::take() {
    if (free_.empty()) mapBatch();
    const Stack stack = free_.back();
    free_.pop_back();
    return stack;
}

void StackPool::mapBatch() {
    const std::size_t count = std::clamp(stacks_, kLeastBatch, kMostBatch);
    void* const memory = mapPages(count * slotBytes_);
    if (memory == nullptr) {
        throw LimitError("no memory for more than " + std::to_string(stacks_) +
                         " simulated threads. Lower maximumPoolSize, set machine.maxThreads, or "
                         "allow the process more memory.");
    }
    const auto& batch = batches_.emplace_back(static_cast<std::byte*>(memory), count * slotBytes_);
    for (std::size_t slot = 0; slot < count; ++slot, ++stacks_) {
        std::byte* const spare = batch.data() + slot * slotBytes_;
        if (guardPages_ < kGuardsInOneRun && guardsInUse < kGuardsInProcess && forbidPage(spare)) {
            ++guardPages_;
            ++guardsInUse;
        }
        free_.emplace_back(spare + pageBytes_,
                           slotBytes_ - pageBytes_ - stacks_ % kStaggerSteps * kStaggerStep);
    }
}

}  // namespace poolscope::sim
