#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

#include "model/runtime/time.hpp"

namespace poolscope::sim {

class SimThread;

/// Something outside the threads that acts when its turn comes, such as a source of requests.
class Actor {
public:
    virtual ~Actor() = default;

    /// Must not block. It runs on whichever stack the scheduler is on.
    virtual void takeTurn() = 0;
};

/// The right of a thread or an actor to act once nothing else can happen at an instant.
struct Turn {
    Nanos at = 0;
    Nanos due = 0;  ///< Before `at` if it is late.
    std::size_t rank = 0;
    std::uint64_t order = 0;
    SimThread* thread = nullptr;
    Actor* actor = nullptr;

    [[nodiscard]] bool precedes(const Turn& other) const {
        return std::tie(at, due, rank, order) <
               std::tie(other.at, other.due, other.rank, other.order);
    }
};

/// Turns by time, then by when they were due, then by rank, then in the order asked for.
class TurnQueue {
public:
    /// kForever if there is none.
    [[nodiscard]] Nanos earliest() const { return std::min(apart_.at, restAt_); }

    [[gnu::always_inline]] void push(Turn turn) {
        turn.order = order_++;
        if (apart_.at == kForever) {
            apart_ = turn;
        } else {
            pushAmongOthers(turn);
        }
    }

    /// Its thread and actor can be read until the next push().
    const Turn& front() {
        assert(earliest() != kForever);
        if (apart_.at >= restAt_) [[unlikely]]
            setFirstApart();
        return apart_;
    }

    /// Removes what front() gave.
    void pop() { apart_.at = kForever; }

    /// False if the thread awaits no turn here. It takes linear time.
    bool withdraw(const SimThread& thread) {
        if (apart_.at != kForever && apart_.thread == &thread) {
            apart_.at = kForever;
            return true;
        }
        if (std::erase_if(rest_, [&](const Turn& turn) { return turn.thread == &thread; }) == 0)
            return false;
        std::make_heap(rest_.begin(), rest_.end(), follows);
        noteRest();
        return true;
    }

private:
    static bool follows(const Turn& one, const Turn& other) { return other.precedes(one); }

    void noteRest() { restAt_ = rest_.empty() ? kForever : rest_.front().at; }

    void pushAmongOthers(Turn turn) {
        rest_.push_back(turn.precedes(apart_) ? std::exchange(apart_, turn) : turn);
        std::push_heap(rest_.begin(), rest_.end(), follows);
        noteRest();
    }

    void setFirstApart() {
        if (apart_.precedes(rest_.front())) return;
        std::pop_heap(rest_.begin(), rest_.end(), follows);
        std::swap(apart_, rest_.back());
        if (rest_.back().at == kForever) {
            rest_.pop_back();
        } else {
            std::push_heap(rest_.begin(), rest_.end(), follows);
        }
        noteRest();
    }

    Turn apart_{.at = kForever};  ///< Most runs have one turn that comes often, and it stays here.
    Nanos restAt_ = kForever;
    std::vector<Turn> rest_;
    std::uint64_t order_ = 0;
};

}  // namespace poolscope::sim
