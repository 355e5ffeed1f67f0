#include "sim/replay/machine/remote_server.hpp"

#include <fmt/format.h>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

RemoteServer::RemoteServer(Stage& stage, std::size_t dependency)
    : stage_(&stage),
      index_(dependency),
      dependency_(&stage.scenario().dependencies[dependency]),
      callersWakeLate_(stage.scenario().machine.wakeUpTime > 0),
      shares_(dependency_->capacity, dependency_->contention) {}

[[gnu::flatten]] RemoteServer::Place RemoteServer::accept(const event::Wait& wait) {
    const Nanos now = stage_->now();
    if (freePlaces_.empty()) {
        if (requests_.size() == limits::kBacklog) {
            throw LimitError(fmt::format(
                "at {} {} is at work on more than {} calls, which is the limit. The load is far "
                "above its capacity: lower the rate, or shorten the run.",
                timeText(now), printable(dependency_->name), countText(limits::kBacklog)));
        }
        freePlaces_.push_back(static_cast<Place>(requests_.size()));
        requests_.emplace_back();
    }
    const Place place = freePlaces_.back();
    freePlaces_.pop_back();
    requests_[place] = {
        ++accepted_,  &stage_->scheduler().self(), wait.inTask->call->pool, wait.work, now,
        wait.deadline};
    shares_.advanceTo(now);
    shares_.add(wait.work, place);
    nextDone_ = shares_.firstFinish();
    setAlarm();
    return place;
}

[[gnu::flatten]] bool RemoteServer::serveOrAbandon(Place place) {
    answerThoseDone();
    requests_[place].caller = nullptr;
    if (alarm_ == place) alarm_ = kNobody;
    setAlarm();
    return requests_[place].number == 0;
}

void RemoteServer::answerThoseDone() {
    shares_.advanceTo(stage_->now());
    while (nextDone_ <= stage_->now()) {
        const Place place = freePlaces_.emplace_back(shares_.firstOwner());
        shares_.removeFirst();
        nextDone_ = shares_.size() > 0 ? shares_.firstFinish() : kForever;
        if (alarm_ == place) alarm_ = kNobody;
        Request& request = requests_[place];
        request.number = 0;
        stage_->emit(request.pool,
                     event::Served{index_, request.work, request.since, request.caller == nullptr},
                     &dependency_->name);
        if (request.caller != nullptr) stage_->scheduler().endWait(*request.caller);
    }
}

/// A thread that is not waiting gets no deadline here: it looks at the alarm before it next waits.
void RemoteServer::setAlarm() {
    Place whose = kNobody;
    if (shares_.size() > 0) {
        const Request& first = requests_[shares_.firstOwner()];
        const bool waitsForIt = first.caller != nullptr && nextDone_ <= first.deadline;
        whose = waitsForIt && !callersWakeLate_ ? shares_.firstOwner() : kOwnThread;
    }
    if (whose == alarm_ && nextDone_ == alarmAt_) return;
    if (whose != alarm_ && alarm_ != kNobody)
        stage_->scheduler().changeDeadline(
            threadOf(alarm_), alarm_ == kOwnThread ? kForever : requests_[alarm_].deadline);
    alarm_ = whose;
    alarmAt_ = nextDone_;
    if (whose != kNobody) stage_->scheduler().moveDeadline(threadOf(whose), nextDone_);
}

SimThread& RemoteServer::threadOf(Place whose) {
    if (whose != kOwnThread) return *requests_[whose].caller;
    if (ownThread_ == nullptr)
        ownThread_ =
            &stage_->scheduler().spawn(dependency_->name, [this] { finishAbandonedCalls(); });
    return *ownThread_;
}

void RemoteServer::finishAbandonedCalls() {
    while (true) {
        answerThoseDone();
        setAlarm();
        stage_->scheduler().wait(Waiting::Uninterruptible,
                                 alarm_ == kOwnThread ? nextDone_ : kForever);
    }
}

}  // namespace poolscope::sim
