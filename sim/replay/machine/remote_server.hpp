#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "model/task/error.hpp"
#include "sim/replay/machine/equal_shares.hpp"
#include "sim/replay/machine/stage.hpp"

namespace poolscope::sim {

/// A dependency that has a capacity, at work.
///
/// One thread has an alarm for when the next call is done. As a rule that is the call's own caller.
/// If the caller gives up before then, it is a thread of the dependency's.
class RemoteServer {
public:
    RemoteServer(Stage& stage, std::size_t dependency);
    RemoteServer(const RemoteServer&) = delete;
    RemoteServer& operator=(const RemoteServer&) = delete;

    /// Blocks until the work of `wait` is done, its deadline has passed, or an interrupt ends it.
    Error call(const event::Wait& wait, bool interruptible) {
        Scheduler& scheduler = stage_->scheduler();
        const Place place = accept(wait);
        const std::uint64_t number = accepted_;
        if (!interruptible || !scheduler.self().isInterrupted()) {
            const Waiting how = interruptible ? Waiting::Asleep : Waiting::Uninterruptible;
            if (alarm_ == place)
                scheduler.waitMovably(how, nextDone_);
            else
                scheduler.wait(how, wait.deadline);
        }
        const bool served = requests_[place].number != number || serveOrAbandon(place);
        if (interruptible && scheduler.self().takeInterrupt()) return Error::Interrupted;
        return served ? Error::None : Error::Timeout;
    }

private:
    using Place = std::uint32_t;  ///< In requests_.
    static constexpr Place kNobody = ~Place{0};
    static constexpr Place kOwnThread = kNobody - 1;

    struct Request {
        std::uint64_t number = 0;     ///< From 1, and 0 once it is served.
        SimThread* caller = nullptr;  ///< Null once it has given up.
        std::size_t pool = 0;
        Nanos work = 0;
        Nanos since = 0;
        Nanos deadline = kForever;
    };

    Place accept(const event::Wait& wait);
    /// Its caller is awake. True if it is done, which is in time even at the deadline.
    bool serveOrAbandon(Place place);
    void answerThoseDone();
    void setAlarm();
    SimThread& threadOf(Place whose);
    [[noreturn]] void finishAbandonedCalls();

    Stage* stage_;
    std::size_t index_;
    const Dependency* dependency_;
    /// An interrupted caller loses its alarm at once, and would hand it on only when it runs.
    bool callersWakeLate_;
    EqualShares shares_;
    Nanos nextDone_ = kForever;
    Place alarm_ = kNobody;           ///< Whose thread has it,
    Nanos alarmAt_ = kForever;        ///< and for when.
    SimThread* ownThread_ = nullptr;  ///< Started when it is first needed.
    std::vector<Request> requests_;
    std::vector<Place> freePlaces_;
    std::uint64_t accepted_ = 0;
};

}  // namespace poolscope::sim
