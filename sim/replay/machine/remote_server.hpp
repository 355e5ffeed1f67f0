#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/task/error.hpp"
#include "sim/replay/machine/equal_shares.hpp"
#include "sim/replay/machine/stage.hpp"

namespace poolscope::sim {

/// A dependency that has a capacity, at work. It has a thread of its own, since it goes on with a
/// call whose caller has given up.
class RemoteServer {
public:
    RemoteServer(Stage& stage, std::size_t dependency);
    RemoteServer(const RemoteServer&) = delete;
    RemoteServer& operator=(const RemoteServer&) = delete;

    /// Blocks until the work of `wait` is done, its deadline has passed, or an interrupt ends it.
    Error call(const event::Wait& wait, bool interruptible) {
        Scheduler& scheduler = stage_->scheduler();
        const std::uint32_t place = accept(wait);
        const std::uint64_t number = accepted_;
        if (!interruptible || !scheduler.self().isInterrupted())
            scheduler.wait(interruptible ? Waiting::Asleep : Waiting::Uninterruptible,
                           wait.deadline);
        const bool served = requests_[place].number != number || serveOrAbandon(place);
        if (interruptible && scheduler.self().takeInterrupt()) return Error::Interrupted;
        return served ? Error::None : Error::Timeout;
    }

private:
    struct Request {
        std::uint64_t number = 0;     ///< From 1, and 0 once it is served.
        SimThread* caller = nullptr;  ///< Null once it has given up.
        std::size_t pool = 0;
        Nanos work = 0;
        Nanos since = 0;
    };

    std::uint32_t accept(const event::Wait& wait);
    /// Its caller waits no longer. True if it is done just now, which is in time.
    bool serveOrAbandon(std::uint32_t place);
    void wakeAt(Nanos time);
    [[noreturn]] void serve();
    /// Gives the time at which the next will be done.
    Nanos answerThoseDone();

    Stage* stage_;
    std::size_t index_;
    const Dependency* dependency_;
    SimThread* thread_ = nullptr;  ///< Started by the first call.
    Nanos wakesAt_ = kForever;
    EqualShares shares_;  ///< By their places in requests_.
    std::vector<Request> requests_;
    std::vector<std::uint32_t> freePlaces_;
    std::uint64_t accepted_ = 0;
};

}  // namespace poolscope::sim
