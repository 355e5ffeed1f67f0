#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <functional>
#include <queue>
#include <vector>

namespace poolscope::sim {

/// A priority queue, least first, that is seldom long. Its least few are kept in order, which costs
/// fewer mispredicted branches than a heap.
template <class T>
class ShortQueue {
public:
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] const T& top() const {
        assert(size_ > 0);
        return ring_[first_ % kRing];
    }

    [[gnu::always_inline]] void push(T value) {
        ++size_;
        if (!rest_.empty() && value > rest_.top()) return pushToRest(value);
        std::size_t at = end_++;
        for (; at != first_ && ring_[(at - 1) % kRing] > value; --at)
            ring_[at % kRing] = ring_[(at - 1) % kRing];
        ring_[at % kRing] = value;
        if (end_ - first_ == kRing) pushToRest(ring_[--end_ % kRing]);
    }

    void pop() {
        assert(size_ > 0);
        --size_;
        if (++first_ == end_ && size_ > 0) takeFromRest();
    }

private:
    static constexpr std::size_t kRing = 32;

    [[gnu::noinline]] void pushToRest(T value) { rest_.push(value); }

    [[gnu::noinline]] void takeFromRest() {
        ring_[end_++ % kRing] = rest_.top();
        rest_.pop();
    }

    std::size_t size_ = 0;
    std::size_t first_ = 0;
    std::size_t end_ = 0;
    std::array<T, kRing> ring_{};  ///< In order from first_. None is greater than one in rest_.
    std::priority_queue<T, std::vector<T>, std::greater<>> rest_;
};

}  // namespace poolscope::sim
