#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"

namespace poolscope::sim {

/// At most one timer for each slot, earliest first, and equals in the order in which they were set.
///
/// It is a tournament: each slot is a leaf, and each node holds the earlier of its two children.
/// Unlike in a heap, the path of a change does not depend on the times, so it has no branch to
/// mispredict and its cache misses overlap.
class TimerTree {
public:
    using Slot = std::uint32_t;

    /// Slots count from 0, and each is added before its first use.
    void addSlot() {
        if (slots_++ == leaves_) doubleLeaves();
    }

    /// kForever if no timer is set.
    [[nodiscard]] Nanos earliest() const { return timers_[winner()].time; }

    void set(Slot slot, Nanos at) { write(slot, {at, order_++}); }

    /// As set(), for a timer that will soon be moved again. One such is kept beside the tree, where
    /// changing it costs nothing. The slot has no timer yet.
    void setAside(Slot slot, Nanos at) {
        if (aside_ != kNoSlot) {
            const Slot other = std::exchange(aside_, kNoSlot);
            write(other, timers_[other]);
        }
        aside_ = slot;
        timers_[slot] = {at, order_++};
    }

    /// Removes the earliest timer.
    Slot pop() {
        const Slot slot = winner();
        write(slot, {});
        return slot;
    }

    /// Does nothing if the slot has no timer.
    void cancel(Slot slot) {
        if (timers_[slot].time != kForever) write(slot, {});
    }

    /// The slots whose timers are due by `time`, in order.
    [[nodiscard]] std::vector<Slot> dueBy(Nanos time) const {
        std::vector<Slot> due;
        for (Slot slot = 0; slot < slots_; ++slot) {
            if (timers_[slot].time <= time) due.push_back(slot);
        }
        std::sort(due.begin(), due.end(),
                  [this](Slot one, Slot other) { return precedes(one, other); });
        return due;
    }

    /// Whether the slot's timer was changed, as by pop(), and nothing was asked since.
    [[nodiscard]] bool wasLastChanged(Slot slot) const { return changed_ == leaves_ + slot; }

    /// The slot with the earliest timer in the same of so many equal parts of the tree.
    [[nodiscard]] Slot earliestNear(Slot slot, std::size_t parts) const {
        settle();
        return slotOf(nodes_[(leaves_ + slot) >> std::countr_zero(leaves_ / parts)]);
    }

    /// Starts to fetch the memory that a change to the slot's timer needs and that others seldom
    /// do.
    void prefetch(Slot slot) const {
        __builtin_prefetch(&timers_[slot], 1);
        for (std::size_t at = leaves_ + slot; at >= 4096; at /= 2)
            __builtin_prefetch(&nodes_[at], 1);
    }

private:
    struct Timer {
        Nanos time = kForever;
        std::uint64_t order = 0;
    };

    /// A time with the slot in place of its lowest bits, so that a match is one comparison.
    using Key = std::uint64_t;

    static constexpr std::size_t kRoot = 1;
    static constexpr Slot kNoSlot = ~Slot{0};

    /// Slots without a timer come after all others, and far enough apart never to look equal.
    [[nodiscard]] Key keyOf(Slot slot, Nanos time) const {
        if (time == kForever) return Key{1} << 63 | Key{slot} << 32 | slot;
        return (static_cast<Key>(time) & ~static_cast<Key>(leaves_ - 1)) | slot;
    }

    [[nodiscard]] Slot slotOf(Key key) const { return static_cast<Slot>(key & (leaves_ - 1)); }

    [[nodiscard]] bool precedes(Slot one, Slot other) const {
        return std::pair(timers_[one].time, timers_[one].order) <
               std::pair(timers_[other].time, timers_[other].order);
    }

    [[nodiscard]] Key earlierOf(Key one, Key other, std::size_t leaves) const {
        if ((one ^ other) >= leaves) [[likely]]
            return std::min(one, other);
        return precedes(slotOf(one), slotOf(other)) ? one : other;
    }

    /// The nodes above wait for the next question: a thread that wakes often sets its timer anew.
    void write(Slot slot, Timer timer) {
        if (slot == aside_) {
            aside_ = kNoSlot;
            timers_[slot] = {};
            if (timer.time == kForever) return;
        }
        const std::size_t leaf = leaves_ + slot;
        if (changed_ != leaf) settle();
        nodes_[leaf] = keyOf(slot, timer.time);
        timers_[slot] = timer;
        changed_ = leaf;
    }

    [[nodiscard]] Slot winner() const {
        settle();
        const Slot first = slotOf(nodes_[kRoot]);
        return aside_ != kNoSlot && precedes(aside_, first) ? aside_ : first;
    }

    void settle() const {
        if (changed_ == kRoot) return;
        const std::size_t leaves = leaves_;
        std::size_t at = std::exchange(changed_, kRoot);
        for (Key key = nodes_[at]; at != kRoot; nodes_[at /= 2] = key)
            key = earlierOf(key, nodes_[at ^ 1], leaves);
    }

    [[gnu::noinline]] void doubleLeaves() {
        leaves_ *= 2;
        timers_.resize(leaves_);
        nodes_.resize(2 * leaves_);
        for (Slot slot = 0; slot < leaves_; ++slot)
            nodes_[leaves_ + slot] = keyOf(slot, slot == aside_ ? kForever : timers_[slot].time);
        for (std::size_t at = leaves_ - 1; at >= kRoot; --at)
            nodes_[at] = earlierOf(nodes_[2 * at], nodes_[2 * at + 1], leaves_);
        changed_ = kRoot;
    }

    std::size_t leaves_ = 1;  ///< A power of two.
    std::vector<Timer> timers_{Timer()};
    mutable std::vector<Key> nodes_{0, keyOf(0, kForever)};  ///< Node n has children 2n and 2n + 1.
    mutable std::size_t changed_ = kRoot;  ///< The leaf whose ancestors are out of date, if any.
    Slot aside_ = kNoSlot;                 ///< Its leaf says that it has no timer.
    std::size_t slots_ = 0;
    std::uint64_t order_ = 0;
};

}  // namespace poolscope::sim
