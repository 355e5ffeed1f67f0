#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "sim/engine/fiber.hpp"
#include "sim/support/large_vector.hpp"

namespace poolscope::sim {

/// Memory for many objects of one size, with no header on each and the warmest block used first.
class BlockPool {
public:
    explicit BlockPool(std::size_t blockBytes) : blockBytes_(blockBytes) {}

    void* take() {
        if (kChecked) return ::operator new(blockBytes_);
        if (free_ == nullptr) addChunk();
        return std::exchange(free_, free_->next);
    }

    void giveBack(void* block) {
        if (kChecked) return ::operator delete(block);
        free_ = new (block) FreeBlock{free_};
    }

private:
    /// Under AddressSanitizer each block is its own allocation, so that misuse shows.
#ifdef POOLSCOPE_ASAN
    static constexpr bool kChecked = true;
#else
    static constexpr bool kChecked = false;
#endif

    struct FreeBlock {
        FreeBlock* next;
    };

    void addChunk() {
        const std::size_t blocks =
            std::min(std::size_t{32} << std::min<std::size_t>(chunks_.size(), 16),
                     kHugePageBytes / blockBytes_);
        std::byte* const chunk = chunks_.emplace_back(blocks * blockBytes_).data();
        for (std::size_t block = blocks; block-- > 0;) giveBack(chunk + block * blockBytes_);
    }

    FreeBlock* free_ = nullptr;
    std::size_t blockBytes_;
    std::vector<LargeVector<std::byte>> chunks_;
};

}  // namespace poolscope::sim
