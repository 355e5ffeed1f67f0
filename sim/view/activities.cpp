#include "sim/view/activities.hpp"

#include <algorithm>
#include <utility>

namespace poolscope::sim {
namespace {

using Kind = Activity::Kind;

bool hasLeft(const ThreadView& thread) {
    return thread.pool ? thread.phase == Phase::Gone : thread.stack.empty();
}

}  // namespace

/// Applies one event.
struct Activities::Fold {
    Activities& all;
    const Stamp& stamp;

    void operator()(const auto& /*other*/) const {}
    void operator()(const event::KeepAliveTimeout& /*timeout*/) const { enter(Phase::TimedOut); }
    void operator()(const event::FetchInterrupted& /*woken*/) const { enter(Phase::Woken); }
    void operator()(const event::Retire& /*retire*/) const { enter(Phase::Leaving); }
    void operator()(const event::WorkerExit& /*exit*/) const { enter(Phase::Gone); }
    void operator()(const event::Return& /*done*/) const { end(); }
    void operator()(const event::ComputeBegin& /*compute*/) const { begin(Kind::Compute, nullptr); }
    void operator()(const event::ComputeEnd& /*compute*/) const { end(); }

    void operator()(const event::WorkerAdded& added) const {
        ThreadView& worker = change(added.worker);
        worker.pool = stamp.pool;
        if (added.task != nullptr) worker.held = taskId(recordOf(added.task));
    }

    void operator()(const event::Fetch& fetch) const {
        enter(Phase::Idle).deadline = after(stamp.time, fetch.timeout);
    }

    void operator()(const event::Enqueue& enqueue) const {
        const TaskRecord& task = recordOf(enqueue.task);
        all.queues_[stamp.pool][task.serial] = {taskId(task), all.appeared_++, task.due,
                                                task.call->priority};
    }

    void operator()(const event::Dequeue& dequeue) const {
        const TaskRecord& task = recordOf(dequeue.task);
        all.dequeued_ = all.queues_[stamp.pool].extract(task.serial);
        if (dequeue.cause == event::DequeueCause::Taken) enter(Phase::Took).held = taskId(task);
    }

    void operator()(const event::Cancel& cancel) const {
        const auto queued = all.queues_[stamp.pool].find(cancel.task->serial);
        if (queued != all.queues_[stamp.pool].end()) queued->second.cancelled = true;
    }

    void operator()(const event::TaskStart& start) const {
        if (change(stamp.thread).pool) enter(Phase::Running);
        begin(Kind::Run, start.task);
    }

    void operator()(const event::TaskEnd& ended) const {
        const ThreadView& thread = end();
        if (thread.pool && thread.stack.empty()) enter(Phase::Done).held = taskId(*ended.task);
    }

    void operator()(const event::CallBegin& called) const {
        Activity& activity = begin(Kind::Call, called.task);
        activity.call = called.call;
        if (called.task == nullptr) activity.task = called.call->task;
    }

    void operator()(const event::WaitBegin& wait) const {
        if (!holdsThread(wait)) return;
        Activity& activity = begin(Kind::Wait, wait.task);
        activity.reason = wait.reason;
        activity.subject = wait.subject;
    }

    void operator()(const event::WaitEnd& wait) const {
        if (holdsThread(wait)) end();
    }

    ThreadView& change(std::string_view name) const {
        auto found = all.threads_.find(name);
        if (found == all.threads_.end())
            found =
                all.threads_.emplace(name, ThreadView{std::string(name), all.appeared_++}).first;
        return *(all.changed_ = &found->second);
    }

    ThreadView& enter(Phase phase) const {
        ThreadView& worker = change(stamp.thread);
        worker.phase = phase;
        worker.held.clear();
        worker.deadline = kForever;
        return worker;
    }

    Activity& begin(Kind kind, const TaskRecord* task) const {
        Activity& activity = change(stamp.thread).stack.emplace_back(Activity{kind, stamp.time});
        if (task != nullptr) {
            activity.task = taskId(*task);
            activity.serial = task->serial;
        }
        all.begun_ = &activity;
        return activity;
    }

    ThreadView& end() const {
        ThreadView& thread = change(stamp.thread);
        all.ended_ = std::move(thread.stack.back());
        thread.stack.pop_back();
        return thread;
    }
};

void Activities::on(const Stamp& stamp, const Event& event) {
    if (changed_ != nullptr && hasLeft(*changed_)) threads_.erase(threads_.find(changed_->name));
    changed_ = nullptr;
    begun_ = nullptr;
    ended_.reset();
    dequeued_ = {};
    std::visit(Fold{*this, stamp}, event);
}

std::span<const Activity> Activities::of(std::string_view thread) const {
    const auto found = threads_.find(thread);
    if (found == threads_.end()) return {};
    return found->second.stack;
}

const Activity* Activities::openCall(std::string_view thread) const {
    const auto stack = of(thread);
    const auto inner = std::find_if(stack.rbegin(), stack.rend(),
                                    [](const Activity& one) { return one.kind != Kind::Wait; });
    return inner != stack.rend() && inner->kind == Kind::Call ? &*inner : nullptr;
}

std::vector<const ThreadView*> Activities::threads() const {
    std::vector<const ThreadView*> threads;
    for (const auto& [name, thread] : threads_) {
        if (!hasLeft(thread)) threads.push_back(&thread);
    }
    std::sort(threads.begin(), threads.end(),
              [](const auto* one, const auto* other) { return one->order < other->order; });
    return threads;
}

const TaskRecord* taskOf(const Event& event) {
    return std::visit(
        [](const auto& typed) -> const TaskRecord* {
            if constexpr (requires { typed.inTask; }) {
                const bool isOwn = typed.reason == event::WaitReason::Room || !holdsThread(typed);
                return isOwn ? typed.task : typed.inTask;
            } else if constexpr (requires { typed.task; }) {
                return static_cast<const TaskRecord*>(typed.task);
            } else {
                return nullptr;
            }
        },
        event);
}

}  // namespace poolscope::sim
