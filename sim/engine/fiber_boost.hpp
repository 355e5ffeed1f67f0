#pragma once

#include <boost/context/detail/fcontext.hpp>
#include <cstddef>
#include <span>

#if defined(__SANITIZE_ADDRESS__)
#define POOLSCOPE_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define POOLSCOPE_ASAN
#endif
#endif

#ifdef POOLSCOPE_ASAN
#include <sanitizer/asan_interface.h>
#include <sanitizer/common_interface_defs.h>
#endif

namespace poolscope::sim {

using Stack = std::span<std::byte>;

/// Uses Boost's raw context switch, because its `fiber` class unwinds what it destroys and cannot
/// tell AddressSanitizer about a switch.
class Fiber {
public:
    /// Makes the first switch to this fiber call Entry, which must end with leaveFor().
    template <void (*Entry)()>
    void prepare(Stack stack) {
        forget(stack);
        stack_ = stack;
        context_ = boost::context::detail::make_fcontext(stack.data() + stack.size(), stack.size(),
                                                         [](Transfer from) {
                                                             arrive(from, nullptr);
                                                             Entry();
                                                         });
    }

    [[nodiscard]] Stack stack() const { return stack_; }

    /// Whether a suspended fiber's frames may be copied away and back.
    static constexpr bool kFramesCanMove = true;

    /// The part of its stack that a suspended fiber uses.
    [[nodiscard]] Stack frames() const {
        return stack_.subspan(
            static_cast<std::size_t>(static_cast<std::byte*>(context_) - stack_.data()));
    }

    /// Suspends this fiber, which is the running one, until some other switches back.
    [[gnu::always_inline]] void switchTo(Fiber& next) {
        void* sanitizerState = nullptr;
        depart(next, &sanitizerState);
        const Transfer from = boost::context::detail::jump_fcontext(next.context_, this);
        arrive(from, sanitizerState);
    }

    /// Switches for the last time.
    void leaveFor(Fiber& next) {
        depart(next, nullptr);
        boost::context::detail::jump_fcontext(next.context_, this);
    }

    /// Clears what AddressSanitizer knows of frames that never returned.
    static void forget([[maybe_unused]] Stack stack) {
#ifdef POOLSCOPE_ASAN
        __asan_unpoison_memory_region(stack.data(), stack.size());
#endif
    }

private:
    using Transfer = boost::context::detail::transfer_t;

    static void depart([[maybe_unused]] const Fiber& next, [[maybe_unused]] void** sanitizerState) {
#ifdef POOLSCOPE_ASAN
        __sanitizer_start_switch_fiber(sanitizerState, next.stack_.data(), next.stack_.size());
#endif
    }

    static void arrive(Transfer from, [[maybe_unused]] void* sanitizerState) {
        auto* const previous = static_cast<Fiber*>(from.data);
        previous->context_ = from.fctx;
#ifdef POOLSCOPE_ASAN
        const void* bottom = nullptr;
        std::size_t size = 0;
        __sanitizer_finish_switch_fiber(sanitizerState, &bottom, &size);
        previous->stack_ = {static_cast<std::byte*>(const_cast<void*>(bottom)), size};
#endif
    }

    boost::context::detail::fcontext_t context_ = nullptr;
    Stack stack_;
};

}  // namespace poolscope::sim
