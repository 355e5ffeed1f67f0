#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "sim/engine/fiber.hpp"

namespace poolscope::sim {

/// What can end a thread's wait, beside its timer.
enum class Waiting : std::uint8_t {
    No,
    Parked,           ///< An unpark or an interrupt.
    Asleep,           ///< An interrupt.
    Uninterruptible,  ///< Only the Scheduler's resume() or endWait().
};

/// A simulated thread. Its Scheduler does everything to it.
class SimThread : public std::enable_shared_from_this<SimThread> {
public:
    static constexpr int kNoGroup = -1;

    /// `group` is for the thread's maker to use.
    SimThread(std::string name, std::function<void()> body, int group = kNoGroup)
        : group_(group), name_(std::move(name)), body_(std::move(body)) {}

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] int group() const { return group_; }

    /// Counts a run's threads from 1, in the order in which they were started.
    [[nodiscard]] std::uint64_t number() const { return number_; }
    /// A small index that no other live thread has. It is used again after this one has ended.
    [[nodiscard]] std::uint32_t slot() const { return slot_; }
    [[nodiscard]] Waiting waiting() const { return waiting_; }
    [[nodiscard]] bool isInterrupted() const { return interrupted_; }
    bool takeInterrupt() { return std::exchange(interrupted_, false); }

    /// Makes it a virtual thread of Java's, which costs the machine no thread and no start time.
    void makeVirtual() { virtual_ = true; }

    /// Room for the one object that other threads use while this one is blocked.
    template <class T>
    T* waitSpace() {
        static_assert(sizeof(T) <= sizeof(waitSpace_));
        static_assert(alignof(T) <= alignof(std::uint64_t));
        return reinterpret_cast<T*>(waitSpace_.data());
    }

private:
    friend class Prefetcher;
    friend class Scheduler;
    friend class SharedStack;

    SimThread* nextReady_ = nullptr;
    std::uint32_t slot_ = 0;
    int group_;
    Waiting waiting_ = Waiting::No;
    bool timed_ = false;  ///< Its wait has a deadline.
    bool permit_ = false;
    bool interrupted_ = false;
    bool sharesStack_ = false;
    Fiber fiber_;
    alignas(std::uint64_t) std::array<std::byte, 48> waitSpace_{};
    std::uint32_t parkNumber_ = 0;  ///< For the Prefetcher.
    bool worker_ = false;
    bool virtual_ = false;
    std::uint64_t number_ = 0;
    std::string name_;
    std::function<void()> body_;
};

}  // namespace poolscope::sim
