#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include "model/task/error.hpp"
#include "sim/engine/scheduler.hpp"
#include "sim/replay/source/thread_names.hpp"

namespace poolscope::sim {

/// The threads that submit one source's tasks. One is made only when all others are held up in
/// a pool, and at their limit tasks wait here in order.
template <class Host>
class Callers final : Actor {
public:
    using Handle = typename Host::Handle;

    Callers(Host& host, const std::string& source, std::size_t limit, std::size_t rank,
            bool mayBeHeldUp)
        : host_(&host),
          scheduler_(&host.stage().scheduler()),
          source_(&source),
          limit_(limit),
          rank_(rank),
          mayBeHeldUp_(mayBeHeldUp) {}

    /// Called as the last act of the source's turn.
    [[gnu::always_inline]] void send(Handle task) {
        if (!mayBeHeldUp_ && waiting_.empty() && !idle_.empty() && scheduler_->isClear())
            return scheduler_->runAs(
                *idle_.back()->thread, [&]() __attribute__((always_inline)) { submit(task); });
        if (waiting_.empty() && anyFree()) return give(std::move(task));
        waiting_.push_back({scheduler_->now(), std::move(task)});
    }

private:
    struct Caller {
        SimThread* thread = nullptr;
        Handle task;
    };

    struct Late {
        Nanos due;
        Handle task;
    };

    [[nodiscard]] bool anyFree() const { return !idle_.empty() || callers_.size() < limit_; }

    [[gnu::always_inline]] void give(Handle task) {
        if (idle_.empty()) return startCaller(std::move(task));
        Caller& caller = *idle_.back();
        idle_.pop_back();
        caller.task = std::move(task);
        scheduler_->resume(*caller.thread);
    }

    [[gnu::noinline]] void startCaller(Handle task) {
        Caller& caller = callers_.emplace_back();
        caller.task = std::move(task);
        caller.thread = &scheduler_->spawn(callerName(*source_, callers_.size()),
                                           [this, &caller] { serve(caller); });
    }

    [[gnu::always_inline]] void submit(const Handle& task) {
        if (host_->submit(task) != Error::None) host_->noteSubmitThrew(Host::Tasks::of(task));
    }

    [[noreturn]] void serve(Caller& caller) {
        while (true) {
            submit(caller.task);
            caller.task = nullptr;
            idle_.push_back(&caller);
            if (!waiting_.empty()) requestTurn();
            scheduler_->wait(Waiting::Uninterruptible);
        }
    }

    void requestTurn() {
        if (!std::exchange(turnRequested_, true))
            scheduler_->requestTurn(*this, waiting_.front().due, rank_);
    }

    void takeTurn() override {
        turnRequested_ = false;
        give(std::move(waiting_.front().task));
        waiting_.pop_front();
        if (!waiting_.empty() && anyFree()) requestTurn();
    }

    Host* host_;
    Scheduler* scheduler_;
    std::vector<Caller*> idle_;
    std::deque<Late> waiting_;
    std::deque<Caller> callers_;
    const std::string* source_;
    std::size_t limit_;
    std::size_t rank_;
    bool mayBeHeldUp_;
    bool turnRequested_ = false;
};

}  // namespace poolscope::sim
