#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/support/large_vector.hpp"

namespace poolscope::sim {

/// At most one timer for each slot, earliest first, and equals in the order in which they were set.
///
/// It is a tournament: each slot is a leaf, and each node holds the earlier of its two children.
/// Unlike in a heap, the path of a change does not depend on the times, so it has no branch to
/// mispredict and its cache misses overlap.
class TimerTree {
public:
    using Slot = std::uint32_t;

    struct Due {
        Nanos time;  ///< kForever if no timer is set.
        Slot slot;
    };

    /// Slots count from 0, and each is added before its first use.
    void addSlot() {
        if (slots_++ == leaves_) doubleLeaves();
    }

    [[nodiscard]] Due first() const {
        const Slot slot = slotOf(settle());
        const Timer& timer = timers_[slot];
        return movable_.precedes(timer) ? Due{movable_.time, movableSlot_} : Due{timer.time, slot};
    }

    /// It may miss that they are, but answers sooner than first().
    [[nodiscard]] bool areAllAfter(Nanos time) const {
        return settle() > (static_cast<Key>(time) | (leaves_ - 1)) && movable_.time > time;
    }

    [[gnu::always_inline]] void set(Slot slot, Nanos at) {
        assert(slot < slots_ && timerOf(slot).time == kForever);
        assert(at >= 0 && at != kForever);
        settleUnless(slot);
        write(slot, keyOf(slot, at));
        timers_[slot] = {at, order_++};
    }

    /// As set(), for a timer that will soon be moved. One such is kept beside the tree, where that
    /// costs nothing.
    [[gnu::always_inline]] void setMovable(Slot slot, Nanos at) {
        assert(timerOf(slot).time == kForever && at != kForever);
        if (movableSlot_ != kNoSlot) return setInTree(slot, at);
        movableSlot_ = slot;
        movable_ = {at, order_++};
    }

    /// `slot` is what first() has just given.
    [[gnu::always_inline]] void removeFirst(Slot slot) {
        assert(timerOf(slot).time != kForever);
        if (slot == movableSlot_) {
            movableSlot_ = kNoSlot;
            movable_.time = kForever;
        } else {
            timers_[slot].time = kForever;
            write(slot, idleKeyOf(slot));
        }
    }

    /// Does nothing if the slot has no timer.
    [[gnu::always_inline]] void cancel(Slot slot) {
        if (slot != movableSlot_) {
            if (timers_[slot].time == kForever) return;
            settleUnless(slot);
        }
        removeFirst(slot);
    }

    /// The slots whose timers are due by `time`, in order.
    [[nodiscard]] std::vector<Slot> dueBy(Nanos time) const {
        std::vector<Slot> due;
        for (Slot slot = 0; slot < slots_; ++slot) {
            if (timerOf(slot).time <= time) due.push_back(slot);
        }
        std::sort(due.begin(), due.end(),
                  [this](Slot one, Slot other) { return timerOf(one).precedes(timerOf(other)); });
        return due;
    }

    /// Whether the slot's timer was changed, as by removeFirst(), and nothing was asked since.
    [[nodiscard]] bool wasLastChanged(Slot slot) const { return changed_ == leaves_ + slot; }

    /// The slot with the earliest timer in the same of so many equal parts of the tree.
    [[nodiscard]] Slot earliestNear(Slot slot, std::size_t parts) const {
        settle();
        return slotOf(nodes_[(leaves_ + slot) >> std::countr_zero(leaves_ / parts)]);
    }

    /// Shows `visit` the memory that a change to the slot's timer needs and that others seldom do.
    void visitMemory(Slot slot, const auto& visit) const {
        visit(&timers_[slot]);
        for (std::size_t at = leaves_ + slot; at >= 4096; at /= 2) visit(&nodes_[at]);
    }

private:
    struct Timer {
        Nanos time = kForever;
        std::uint64_t order = 0;

        [[nodiscard]] bool precedes(const Timer& other) const {
            return time < other.time || (time == other.time && order < other.order);
        }
    };

    /// A time with the slot in place of its lowest bits, so that a match is one comparison.
    using Key = std::uint64_t;

    static constexpr std::size_t kRoot = 1;
    static constexpr Slot kNoSlot = ~Slot{0};

    [[nodiscard]] Key keyOf(Slot slot, Nanos time) const {
        return (static_cast<Key>(time) & ~static_cast<Key>(leaves_ - 1)) | slot;
    }

    /// Slots without a timer come after all others, and far enough apart never to look equal.
    static Key idleKeyOf(Slot slot) { return Key{1} << 63 | Key{slot} << 32 | slot; }

    [[nodiscard]] Slot slotOf(Key key) const { return static_cast<Slot>(key & (leaves_ - 1)); }

    [[nodiscard]] const Timer& timerOf(Slot slot) const {
        return slot == movableSlot_ ? movable_ : timers_[slot];
    }

    [[nodiscard]] Key earlierOf(Key one, Key other, std::size_t leaves) const {
        if ((one ^ other) >= leaves) [[likely]]
            return std::min(one, other);
        return timers_[slotOf(one)].precedes(timers_[slotOf(other)]) ? one : other;
    }

    /// The nodes above wait for the next question: a thread that wakes often sets its timer anew.
    [[gnu::always_inline]] void write(Slot slot, Key key) {
        assert(changed_ == kRoot || changed_ == leaves_ + slot);
        changed_ = leaves_ + slot;
        nodes_[changed_] = key;
    }

    /// Must come before write(), since only one leaf can have ancestors that are out of date.
    [[gnu::always_inline]] void settleUnless(Slot slot) {
        if (changed_ != kRoot && changed_ != leaves_ + slot) settleOther();
    }

    [[gnu::noinline]] void setInTree(Slot slot, Nanos at) { set(slot, at); }

    void settleOther() { settle(); }

    /// Gives the root.
    [[gnu::always_inline]] Key settle() const {
        if (changed_ == kRoot) return nodes_[kRoot];
        const std::size_t leaves = leaves_;
        std::size_t at = std::exchange(changed_, kRoot);
        Key key = nodes_[at];
        for (; at != kRoot; nodes_[at /= 2] = key) key = earlierOf(key, nodes_[at ^= 1], leaves);
        return key;
    }

    void doubleLeaves() {
        leaves_ *= 2;
        timers_.resize(leaves_);
        nodes_.resize(2 * leaves_);
        for (Slot slot = 0; slot < leaves_; ++slot) {
            const Nanos time = timers_[slot].time;
            nodes_[leaves_ + slot] = time == kForever ? idleKeyOf(slot) : keyOf(slot, time);
        }
        for (std::size_t at = leaves_ - 1; at >= kRoot; --at)
            nodes_[at] = earlierOf(nodes_[2 * at], nodes_[2 * at + 1], leaves_);
        changed_ = kRoot;
    }

    std::size_t leaves_ = 1;  ///< A power of two.
    LargeVector<Timer> timers_{Timer()};
    mutable LargeVector<Key> nodes_{0, idleKeyOf(0)};  ///< Node n has children 2n and 2n + 1.
    mutable std::size_t changed_ = kRoot;  ///< The leaf whose ancestors are out of date, if any.
    Timer movable_;
    Slot movableSlot_ = kNoSlot;  ///< Its leaf says that it has no timer.
    std::size_t slots_ = 0;
    std::uint64_t order_ = 0;
};

}  // namespace poolscope::sim
