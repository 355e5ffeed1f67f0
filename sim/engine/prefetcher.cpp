#include "sim/engine/prefetcher.hpp"

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>

namespace poolscope::sim {
namespace {

constexpr std::size_t kLineBytes = 64;
constexpr std::uint32_t kParksAhead = 20;
constexpr std::size_t kTimersAhead = 64;

/// Real reads, since a processor may drop prefetches that come in a burst.
void readLines(const void* from, std::size_t bytes) {
    for (std::size_t at = 0; at < bytes; at += kLineBytes)
        static_cast<void>(static_cast<const volatile unsigned char*>(from)[at]);
}

/// Lists what the frames seem to point to, such as the thread's task, and gives how many. A word
/// that is no pointer costs a useless prefetch, which cannot fail.
std::size_t findTargets(std::span<const std::byte> frames, const std::byte** targets) {
    // Where 64-bit systems put the heap. Counts, times and random bits seldom fall in it.
    constexpr std::uint64_t kLowest = std::uint64_t{1} << 46;
    std::size_t found = 0;
    for (std::size_t at = 0; at + sizeof(void*) <= frames.size(); at += sizeof(void*)) {
        const std::byte* word = nullptr;
        std::memcpy(&word, &frames[at], sizeof word);
        targets[found] = word;
        found += reinterpret_cast<std::uintptr_t>(word) - kLowest < 3 * kLowest ? 1 : 0;
    }
    return found;
}

}  // namespace

void Prefetcher::notePark(SimThread& thread) {
    thread.parkNumber_ = parks_++;
    parked_[thread.parkNumber_ & (parked_.size() - 1)] = thread.slot();
}

void Prefetcher::noteWoken(const SimThread& thread) {
    expect(parked_[(thread.parkNumber_ + kParksAhead) & (parked_.size() - 1)]);
}

void Prefetcher::lookAhead() {
    if (fired_ != kNone) expect(timers_->earliestNear(std::exchange(fired_, kNone), kTimersAhead));
}

void Prefetcher::expect(Slot slot) {
    if (slot >= threads_->size()) return;
    expected_[expectedCount_++] = slot;
    if (expectedCount_ == kBatch) fetchExpected();
}

/// Each round needs what an earlier one has fetched.
void Prefetcher::fetchExpected() {
    expectedCount_ = 0;
    std::array<std::span<const std::byte>, kBatch> frames;
    std::array<const SimThread*, kBatch> threads{};
    for (std::size_t at = 0; at < kBatch; ++at) {
        frames[at] = stack_->savedFrames(expected_[at]);
        threads[at] = (*threads_)[expected_[at]].get();
    }
    for (const auto& each : frames) readLines(each.data(), each.size());
    for (const SimThread* thread : threads) {
        if (thread == nullptr) continue;
        readLines(&thread->nextReady_, kLineBytes + 1);
        readLines(&thread->parkNumber_, 1);
    }
    for (const Slot slot : expected_)
        timers_->visitMemory(slot, [](const void* at) { readLines(at, 1); });

    std::size_t found = 0;
    for (const auto& each : frames)
        found += findTargets(each.first(std::min(each.size(), kFrameBytes)), &targets_[found]);
    for (std::size_t at = 0; at < found; ++at) __builtin_prefetch(targets_[at], 1);
    for (std::size_t at = 0; at < found; ++at) {
        __builtin_prefetch(targets_[at] + kLineBytes, 1);
        __builtin_prefetch(targets_[at] - kLineBytes, 1);
    }
}

}  // namespace poolscope::sim
