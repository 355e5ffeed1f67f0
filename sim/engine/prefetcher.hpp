#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "sim/engine/sim_thread.hpp"
#include "sim/engine/timer_tree.hpp"

namespace poolscope::sim {

/// Brings the memory of threads that will run soon into the processor's caches. Among thousands of
/// threads each switch would otherwise wait for several misses in a row. It only guesses and reads,
/// so it has no bearing on what happens in a run.
class Prefetcher {
public:
    using Threads = std::vector<std::shared_ptr<SimThread>>;

    /// Fewer threads than this stay in the caches by themselves.
    static constexpr std::size_t kLeastThreads = 2048;

    Prefetcher(const Threads& threads, const TimerTree& timers)
        : threads_(&threads), timers_(&timers) {}

    /// The running thread is about to be suspended, with its frames above `frame`.
    void noteWait(SimThread& thread, const void* frame);
    /// Threads tend to be woken in the order in which they parked.
    void noteWoken(const SimThread& thread);
    /// The timer that fires after this one in its part of the tree is then a few dozen away.
    void noteTimer(const SimThread& thread) { fired_ = thread.slot(); }

private:
    using Slot = TimerTree::Slot;

    static constexpr Slot kNone = ~Slot{0};

    /// Each step needs what the one before has fetched, so a thread takes one for each call.
    void expect(Slot slot);
    [[nodiscard]] const SimThread* waiterAt(Slot slot) const;

    const Threads* threads_;
    const TimerTree* timers_;
    std::array<Slot, 3> expected_{kNone, kNone, kNone};  ///< The latest is first.
    Slot fired_ = kNone;
    std::vector<Slot> parked_ = std::vector<Slot>(std::size_t{1} << 18, kNone);  ///< A ring.
    std::uint32_t parks_ = 0;
};

}  // namespace poolscope::sim
