#include "sim/replay/machine/remote_server.hpp"

#include <fmt/format.h>

#include <utility>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

RemoteServer::RemoteServer(Stage& stage, std::size_t dependency)
    : stage_(&stage),
      index_(dependency),
      dependency_(&stage.scenario().dependencies[dependency]),
      shares_(dependency_->capacity, dependency_->contention) {}

std::uint32_t RemoteServer::accept(const event::Wait& wait) {
    Scheduler& scheduler = stage_->scheduler();
    if (freePlaces_.empty()) {
        if (requests_.size() == limits::kBacklog) {
            throw LimitError(fmt::format(
                "at {} {} is at work on more than {} calls, which is the limit. The load is far "
                "above its capacity: lower the rate, or shorten the run.",
                timeText(stage_->now()), printable(dependency_->name),
                countText(limits::kBacklog)));
        }
        if (requests_.empty()) thread_ = &scheduler.spawn(dependency_->name, [this] { serve(); });
        freePlaces_.push_back(static_cast<std::uint32_t>(requests_.size()));
        requests_.emplace_back();
    }
    const std::uint32_t place = freePlaces_.back();
    freePlaces_.pop_back();
    requests_[place] = {++accepted_, &scheduler.self(), wait.inTask->call->pool, wait.work,
                        stage_->now()};
    shares_.advanceTo(stage_->now());
    shares_.add(wait.work, place);
    wakeAt(shares_.firstFinish());
    return place;
}

bool RemoteServer::serveOrAbandon(std::uint32_t place) {
    wakeAt(answerThoseDone());
    requests_[place].caller = nullptr;
    return requests_[place].number == 0;
}

void RemoteServer::wakeAt(Nanos time) {
    if (std::exchange(wakesAt_, time) != time) stage_->scheduler().changeDeadline(*thread_, time);
}

void RemoteServer::serve() {
    while (true) {
        wakesAt_ = answerThoseDone();
        stage_->scheduler().wait(Waiting::Uninterruptible, wakesAt_);
    }
}

Nanos RemoteServer::answerThoseDone() {
    shares_.advanceTo(stage_->now());
    while (shares_.size() > 0) {
        if (const Nanos finish = shares_.firstFinish(); finish > stage_->now()) return finish;
        Request& request = requests_[freePlaces_.emplace_back(shares_.firstOwner())];
        shares_.removeFirst();
        request.number = 0;
        stage_->emit(request.pool,
                     event::Served{index_, request.work, request.since, request.caller == nullptr},
                     &dependency_->name);
        if (request.caller != nullptr) stage_->scheduler().endWait(*request.caller);
    }
    return kForever;
}

}  // namespace poolscope::sim
