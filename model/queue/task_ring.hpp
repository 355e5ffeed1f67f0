#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "../task/runnable.hpp"

namespace poolscope {

/// Tasks in order of arrival. Removing one leaves a hole, so every operation takes amortised
/// constant time. Not thread-safe.
template <Runtime R>
class TaskRing {
public:
    [[nodiscard]] std::size_t size() const { return size_; }

    void push(const TaskRef<R>& task) {
        if (tail_ - head_ > mask_) repack();
        task->setPosition(tail_ & mask_);
        slots_[tail_++ & mask_] = task;
        ++size_;
    }

    TaskRef<R> pop() {
        assert(size_ > 0);
        while (!slots_[head_ & mask_]) ++head_;
        --size_;
        return std::move(slots_[head_++ & mask_]);
    }

    bool erase(const Runnable<R>& task) {
        const std::uint32_t position = task.position();
        if (position > mask_ || slots_[position].get() != &task) return false;
        slots_[position] = nullptr;
        --size_;
        return true;
    }

    [[nodiscard]] std::vector<TaskRef<R>> snapshot() const {
        std::vector<TaskRef<R>> tasks;
        tasks.reserve(size_);
        for (std::uint32_t at = head_; at != tail_; ++at) {
            if (slots_[at & mask_]) tasks.push_back(slots_[at & mask_]);
        }
        return tasks;
    }

private:
    static constexpr std::size_t kLeastSlots = 16;

    /// Closes the holes, and leaves room for half as many tasks again.
    void repack() {
        std::vector<TaskRef<R>> packed(std::bit_ceil(std::max(kLeastSlots, size_ + size_ / 2 + 1)));
        std::uint32_t count = 0;
        for (; head_ != tail_; ++head_) {
            TaskRef<R>& task = slots_[head_ & mask_];
            if (!task) continue;
            task->setPosition(count);
            packed[count++] = std::move(task);
        }
        slots_ = std::move(packed);
        mask_ = static_cast<std::uint32_t>(slots_.size() - 1);
        head_ = 0;
        tail_ = count;
    }

    std::vector<TaskRef<R>> slots_ = std::vector<TaskRef<R>>(kLeastSlots);
    std::uint32_t mask_ = kLeastSlots - 1;
    std::uint32_t head_ = 0;
    std::uint32_t tail_ = 0;
    std::size_t size_ = 0;
};

}  // namespace poolscope
