#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/engine/shared_stack.hpp"
#include "sim/engine/sim_thread.hpp"
#include "sim/engine/timer_tree.hpp"

namespace poolscope::sim {

/// Brings the memory of threads that will run soon into the processor's caches. Among thousands of
/// threads each switch would otherwise wait for several misses in a row. It only guesses and reads,
/// so it has no bearing on what happens in a run.
class Prefetcher {
public:
    using Threads = LargeVector<std::shared_ptr<SimThread>>;

    Prefetcher(const Threads& threads, const TimerTree& timers, const SharedStack& stack)
        : threads_(&threads), timers_(&timers), stack_(&stack) {}

    void notePark(SimThread& thread);
    /// Threads tend to be woken in the order in which they parked.
    void noteWoken(const SimThread& thread);
    /// The timer that fires after this one in its part of the tree is then dozens away.
    void noteTimer(const SimThread& thread) { fired_ = thread.slot(); }
    /// Called before each choice of a thread.
    void lookAhead();

private:
    using Slot = TimerTree::Slot;

    static constexpr Slot kNone = ~Slot{0};

    /// Even a prefetch stalls while its page is looked up, and only look-ups in close succession
    /// overlap. So threads are fetched in batches.
    static constexpr std::size_t kBatch = 16;

    /// So much of a thread's latest frames is searched for pointers.
    static constexpr std::size_t kFrameBytes = 192;

    void expect(Slot slot);
    void fetchExpected();

    const Threads* threads_;
    const TimerTree* timers_;
    const SharedStack* stack_;
    std::array<Slot, kBatch> expected_{};
    std::size_t expectedCount_ = 0;
    std::array<const std::byte*, kBatch * kFrameBytes / sizeof(void*)> targets_{};
    Slot fired_ = kNone;
    std::vector<Slot> parked_ = std::vector<Slot>(std::size_t{1} << 18, kNone);  ///< A ring.
    std::uint32_t parks_ = 0;
};

}  // namespace poolscope::sim
