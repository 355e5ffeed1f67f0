#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "sim/engine/sim_thread.hpp"
#include "sim/engine/stack_pool.hpp"
#include "sim/support/large_vector.hpp"

namespace poolscope::sim {

/// One stack on which many threads take turns. The frames of the others are kept side by side,
/// where they need a few hundred bytes each, and not a page.
class SharedStack {
public:
    explicit SharedStack(std::size_t bytes) : pool_(bytes), stack_(pool_.take()) {}

    /// Lets the thread run next, from Entry if it is new. The caller must be on another stack.
    template <void (*Entry)()>
    void admit(SimThread& thread) {
        if (occupant_ == &thread) return;
        Fiber::forget(stack_);  // Frames that are moved lose their red zones.
        if (occupant_ != nullptr) save(*occupant_);
        occupant_ = &thread;
        const std::span<const std::byte> frames = savedFrames(thread.slot());
        if (frames.empty()) return thread.fiber_.prepare<Entry>(stack_);
        std::memcpy(stack_.last(frames.size()).data(), frames.data(), frames.size());
    }

    /// The thread that is on it has ended.
    void vacate();

    /// Empty unless the thread in that slot shares the stack, and has been moved off it.
    [[nodiscard]] std::span<const std::byte> savedFrames(std::uint32_t slot) const {
        if (slot >= saved_.size()) return {};
        return {saved_[slot].bytes, saved_[slot].size};
    }

private:
    /// A slot keeps its room for its later threads.
    struct Saved {
        std::byte* bytes = nullptr;
        std::uint32_t size = 0;
        std::uint32_t capacity = 0;
    };

    void save(const SimThread& thread);
    std::byte* allocate(std::size_t bytes);

    StackPool pool_;
    Stack stack_;
    SimThread* occupant_ = nullptr;
    LargeVector<Saved> saved_;  ///< By slot.
    std::vector<LargeVector<std::byte>> chunks_;
    std::span<std::byte> unused_;  ///< Of the last chunk.
};

}  // namespace poolscope::sim
