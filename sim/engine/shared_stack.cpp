#include "sim/engine/shared_stack.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;
constexpr std::size_t kChunkBytes = 8 * kHugePageBytes;
constexpr std::size_t kRoomStep = 64;

}  // namespace

void SharedStack::vacate() {
    const std::uint32_t slot = std::exchange(occupant_, nullptr)->slot();
    if (slot < saved_.size()) saved_[slot].size = 0;
}

void SharedStack::save(const SimThread& thread) {
    if (thread.slot() >= saved_.size()) saved_.resize(2 * std::size_t{thread.slot()});
    Saved& saved = saved_[thread.slot()];
    const Stack frames = thread.fiber_.frames();
    if (frames.size() > saved.capacity) {
        // Outgrown room is not used again, so it grows by a quarter at least.
        const std::size_t room =
            (frames.size() + frames.size() / 4) / kRoomStep * kRoomStep + kRoomStep;
        saved.bytes = allocate(room);
        saved.capacity = static_cast<std::uint32_t>(room);
    }
    saved.size = static_cast<std::uint32_t>(frames.size());
    std::memcpy(saved.bytes, frames.data(), frames.size());
}

std::byte* SharedStack::allocate(std::size_t bytes) {
    if (bytes > unused_.size()) {
        const std::size_t size = std::max(kChunkBytes, bytes);
        std::size_t space = size + kHugePageBytes;
        void* start = chunks_.emplace_back(new std::byte[space]).get();
        unused_ = {static_cast<std::byte*>(std::align(kHugePageBytes, size, start, space)), size};
#ifdef MADV_HUGEPAGE
        madvise(unused_.data(), size, MADV_HUGEPAGE);  // Fewer faults, and fewer pages to look up.
#endif
    }
    return std::exchange(unused_, unused_.subspan(bytes)).data();
}

}  // namespace poolscope::sim
