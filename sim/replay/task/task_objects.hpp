#pragma once

#include <cstddef>

#include "model/task/scheduled_task.hpp"
#include "sim/replay/task/played_task.hpp"

/// The executor's three kinds of task, each joined with a PlayedTask in one allocation. They pass
/// everything on to the Host that is playing on this thread, so they need no pointer to it.
namespace poolscope::sim {

template <class Host, class Base, TaskKind Kind>
class TaskObject : public Base, public PlayedTask {
public:
    TaskObject() {
        this->setLabel(this);
        kind = Kind;
    }
    TaskObject(const TaskObject&) = delete;
    TaskObject& operator=(const TaskObject&) = delete;
    ~TaskObject() override { Host::current().ledger().forget(*this); }

    static void* operator new(std::size_t /*bytes*/) {
        return Host::current().ledger().memoryFor(Kind).take();
    }
    static void operator delete(void* block) {
        Host::current().ledger().memoryFor(Kind).giveBack(block);
    }
};

template <class R, class Host>
class PlainObject final : public TaskObject<Host, Runnable<R>, TaskKind::Plain> {
    Ending run() override { return Host::current().runBodyApart(*this); }
    [[nodiscard]] Rank rank() const override { return {this->call->priority}; }
};

template <class R, class Host, class Base, TaskKind Kind>
class AwaitableObject : public TaskObject<Host, Base, Kind> {
    Ending work() override { return Host::current().runBodyApart(*this); }
    [[nodiscard]] bool isCancelled() const override {
        return !this->wrapped && Base::isCancelled();
    }
    void onCancel() override { Host::current().noteCancel(*this); }
    void onInterrupt(const typename R::Thread& runner) override {
        Host::current().noteInterrupt(*this, runner);
    }
};

template <class R, class Host>
class FutureObject final : public AwaitableObject<R, Host, FutureTask<R>, TaskKind::Future> {
    [[nodiscard]] Rank rank() const override { return {this->call->priority}; }
};

template <class R, class Host>
class ScheduledObject final
    : public AwaitableObject<R, Host, ScheduledTask<R>, TaskKind::Scheduled> {};

}  // namespace poolscope::sim
