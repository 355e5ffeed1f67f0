#include "sim/engine/prefetcher.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr std::ptrdiff_t kLineBytes = 64;
constexpr std::uint32_t kParksAhead = 6;

/// The parts of a stack that a thread is likely to use: its latest frames, and room for calls.
constexpr std::ptrdiff_t kFrameBytes = 768;
constexpr std::ptrdiff_t kCallBytes = 512;

void prefetchLines(const std::byte* from, const std::byte* to) {
    for (; from < to; from += kLineBytes) __builtin_prefetch(from, 1);
}

/// Fetches whatever the frames seem to point to on the heap, such as the thread's task. A word
/// that is no pointer costs a useless fetch, which cannot fail.
__attribute__((no_sanitize("address"))) void prefetchTargets(const std::byte* from,
                                                             const std::byte* to,
                                                             const void* onHeap) {
    constexpr std::uintptr_t kHeapReach = std::uintptr_t{1} << 28;
    const std::uintptr_t lowest = reinterpret_cast<std::uintptr_t>(onHeap) - kHeapReach;
    for (const auto* word = reinterpret_cast<const std::byte* const*>(from);
         word < reinterpret_cast<const std::byte* const*>(to); ++word) {
        if (reinterpret_cast<std::uintptr_t>(*word) - lowest >= 2 * kHeapReach) continue;
        __builtin_prefetch(*word, 1);
        __builtin_prefetch(*word + kLineBytes, 1);
    }
}

}  // namespace

void Prefetcher::noteWait(SimThread& thread, const void* frame) {
    thread.frame_ = static_cast<const std::byte*>(frame) - kLineBytes;  // With the saved registers.
    if (thread.waiting() == Waiting::Parked) {
        thread.parkNumber_ = parks_++;
        parked_[thread.parkNumber_ & (parked_.size() - 1)] = thread.slot();
    }
    if (fired_ != kNone) expect(timers_->earliestNear(std::exchange(fired_, kNone)));
}

void Prefetcher::noteWoken(const SimThread& thread) {
    expect(parked_[(thread.parkNumber_ + kParksAhead) & (parked_.size() - 1)]);
}

void Prefetcher::expect(Slot slot) {
    const auto endOfFrames = [](const SimThread& thread) {
        const Stack stack = thread.fiber_.stack();
        return thread.frame_ + std::min(kFrameBytes, stack.data() + stack.size() - thread.frame_);
    };
    if (slot >= threads_->size()) return;
    __builtin_prefetch(&(*threads_)[slot]);
    timers_->prefetch(slot);
    if (expected_[0] != kNone) {
        const auto* const thread =
            reinterpret_cast<const std::byte*>((*threads_)[expected_[0]].get());
        if (thread != nullptr) prefetchLines(thread, thread + 2 * kLineBytes + 1);
    }
    if (const SimThread* const thread = waiterAt(expected_[1]))
        prefetchLines(thread->frame_ - kCallBytes, endOfFrames(*thread));
    if (const SimThread* const thread = waiterAt(expected_[2]))
        prefetchTargets(thread->frame_, endOfFrames(*thread), thread);
    expected_ = {slot, expected_[0], expected_[1]};
}

/// Null unless the slot has a thread whose frames are known.
const SimThread* Prefetcher::waiterAt(Slot slot) const {
    const SimThread* const thread = slot == kNone ? nullptr : (*threads_)[slot].get();
    return thread != nullptr && thread->frame_ != nullptr ? thread : nullptr;
}

}  // namespace poolscope::sim
