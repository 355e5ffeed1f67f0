#pragma once

#include <algorithm>
#include <array>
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
    [[nodiscard]] const T& top() const { return least_[sorted_ - 1]; }

    [[gnu::always_inline]] void push(T value) {
        ++size_;
        if (!rest_.empty() && value > rest_.top()) return pushToRest(value);
        std::size_t at = sorted_++;
        for (; at > 0 && value > least_[at - 1]; --at) least_[at] = least_[at - 1];
        least_[at] = value;
        if (sorted_ < least_.size()) return;
        pushToRest(least_.front());
        std::shift_left(least_.begin(), least_.end(), 1);
        --sorted_;
    }

    void pop() {
        --size_;
        if (--sorted_ == 0 && size_ > 0) takeFromRest();
    }

private:
    [[gnu::noinline]] void pushToRest(T value) { rest_.push(value); }

    [[gnu::noinline]] void takeFromRest() {
        least_[sorted_++] = rest_.top();
        rest_.pop();
    }

    std::size_t size_ = 0;
    std::size_t sorted_ = 0;
    std::array<T, 24> least_{};  ///< The greatest first.
    std::priority_queue<T, std::vector<T>, std::greater<>> rest_;
};

}  // namespace poolscope::sim
