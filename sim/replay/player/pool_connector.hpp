#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <utility>

#include "model/executors/executor_service.hpp"
#include "sim/replay/machine/stage.hpp"
#include "sim/replay/task/played_task.hpp"

namespace poolscope::sim {

/// Tomcat's connector, in front of an executor. Each task is one request on a connection of its
/// own, which is open from when it is accepted until the task settles. Those past maxConnections
/// wait in the kernel's backlog, where they hold no thread, and those past acceptCount are refused.
template <class R, class Host>
class Connector {
public:
    Connector(Host& host, std::size_t pool, ExecutorService<R>& executor)
        : host_(&host),
          stage_(&host.stage()),
          spec_(&stage_->scenario().pools[pool]),
          executor_(&executor),
          pool_(pool) {}

    Error connect(const TaskRef<R>& handle) {
        if (open_ < spec_->maxConnections && backlog_.empty()) return accept(handle);
        auto& task = Host::Tasks::of(handle);
        // Some of the backlog may be about to be accepted.
        const std::int64_t waiting = std::ssize(backlog_) - (spec_->maxConnections - open_);
        if (waiting >= spec_->acceptCount) {
            stage_->emit(pool_, event::ConnectionRefused{&task, spec_->maxConnections,
                                                         static_cast<int>(waiting)});
            return Error::Rejected;
        }
        task.outside = true;
        backlog_.push_back({handle, stage_->now()});
        stage_->emit(pool_, event::WaitBegin{waitOf(task)});
        return Error::None;
    }

    /// The task is about to settle, and its connection closes.
    void disconnect(auto& task) {
        if (task.outside) {
            leaveBacklog(
                std::find_if(backlog_.begin(), backlog_.end(),
                             [&](const Waiter& each) { return each.task->label() == &task; }),
                event::WaitOutcome::Interrupted);
            return;
        }
        task.connected = false;
        --open_;
        if (!backlog_.empty()) wakeAcceptor();
    }

private:
    struct Waiter {
        TaskRef<R> task;
        Nanos since;
    };

    [[nodiscard]] event::Wait waitOf(const PlayedTask& task) const {
        return {&task, event::WaitReason::Connection, &task, pool_};
    }

    Error accept(const TaskRef<R>& handle) {
        ++open_;
        Host::Tasks::of(handle).connected = true;
        return executor_->execute(handle);
    }

    TaskRef<R> leaveBacklog(typename std::deque<Waiter>::iterator place,
                            event::WaitOutcome outcome) {
        Waiter waiter = std::move(*place);
        backlog_.erase(place);
        auto& task = Host::Tasks::of(waiter.task);
        task.outside = false;
        stage_->emit(pool_, event::WaitEnd{waitOf(task), waiter.since, outcome});
        return std::move(waiter.task);
    }

    void wakeAcceptor() {
        if (acceptor_ == nullptr) {
            acceptor_ =
                &stage_->scheduler().spawn(spec_->name + ".acceptor", [this] { runAcceptor(); });
        } else if (std::exchange(acceptorIdle_, false)) {
            stage_->scheduler().resume(*acceptor_);
        }
    }

    [[noreturn]] void runAcceptor() {
        while (true) {
            while (open_ < spec_->maxConnections && !backlog_.empty())
                acceptLate(leaveBacklog(backlog_.begin(), event::WaitOutcome::Done));
            acceptorIdle_ = true;
            stage_->scheduler().wait(Waiting::Uninterruptible);
        }
    }

    /// The caller has gone on, so if the pool rejects the task it only sees the connection close.
    void acceptLate(const TaskRef<R>& handle) {
        auto& task = Host::Tasks::of(handle);
        stage_->scheduler().countEvent();
        const Nanos since = stage_->now();
        const Error error = accept(handle);
        if (task.blocked) host_->noteUnblocked(task, since, error);
        if (error == Error::None || task.placed || task.settled) return;
        host_->settle(task, Fate::Rejected);
        FutureTask<R>* const future = Host::Tasks::futureOf(task);
        if (future != nullptr && task.source == kNoSource) future->cancel(false);
    }

    Host* host_;
    Stage* stage_;
    const PoolSpec* spec_;
    ExecutorService<R>* executor_;
    std::size_t pool_;
    int open_ = 0;
    std::deque<Waiter> backlog_;
    SimThread* acceptor_ = nullptr;
    bool acceptorIdle_ = false;
};

}  // namespace poolscope::sim
