#pragma once

#include <emscripten/fiber.h>
#include <emscripten/stack.h>

#include <cstddef>
#include <span>
#include <vector>

namespace poolscope::sim {

using Stack = std::span<std::byte>;

/// WebAssembly cannot switch stacks. Asyncify unwinds the calls of one fiber into memory, and winds
/// those of the next up again.
///
/// One Stack serves both needs: frames grow down from its top, and unwound calls up from its
/// bottom. Asyncify traps if the two meet.
class Fiber {
public:
    /// Makes the first switch to this fiber call Entry, which must end with leaveFor().
    template <void (*Entry)()>
    void prepare(Stack stack) {
        stack_ = stack;
        emscripten_fiber_init(
            &context_, [](void*) { Entry(); }, nullptr, stack.data(), stack.size(), stack.data(),
            stack.size());
    }

    [[nodiscard]] Stack stack() const { return stack_; }

    static constexpr bool kFramesCanMove = false;
    [[nodiscard]] Stack frames() const { return stack_; }

    /// Suspends this fiber, which is the running one, until some other switches back.
    void switchTo(Fiber& next) {
        if (!stack_.empty()) {
            context_.asyncify_data.stack_limit =
                reinterpret_cast<void*>(emscripten_stack_get_current());
        } else if (hostCalls_.empty()) {
            hostCalls_.resize(kHostCallBytes);
            emscripten_fiber_init_from_current_context(&context_, hostCalls_.data(),
                                                       hostCalls_.size());
        }
        emscripten_fiber_swap(&context_, &next.context_);
    }

    /// Switches for the last time.
    void leaveFor(Fiber& next) { switchTo(next); }

    static void forget(Stack /*stack*/) {}

private:
    static constexpr std::size_t kHostCallBytes = std::size_t{64} << 10;

    emscripten_fiber_t context_{};
    Stack stack_;
    std::vector<std::byte> hostCalls_;  ///< Where a default Fiber's calls are unwound to.
};

}  // namespace poolscope::sim
