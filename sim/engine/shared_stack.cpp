#include "sim/engine/shared_stack.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr std::size_t kRoomStep = 64;

}  // namespace

void SharedStack::vacate() {
    assert(occupant_ != nullptr);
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
    if (bytes > unused_.size()) unused_ = chunks_.emplace_back(std::max(kHugePageBytes, bytes));
    return std::exchange(unused_, unused_.subspan(bytes)).data();
}

}  // namespace poolscope::sim
