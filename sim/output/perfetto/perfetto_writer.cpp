#include "sim/output/perfetto/perfetto_writer.hpp"

#include "sim/events/event_names.hpp"
#include "sim/output/is_any_of.hpp"
#include "sim/output/story/phrases.hpp"

namespace poolscope::sim {
namespace {

constexpr std::string_view kQueueWait = "queue wait";
constexpr std::string_view kConnectionWait = "connection wait";
constexpr TraceEvents::Detail kUnfinished{"outcome", "unfinished"};

TraceEvents::Track processOf(std::size_t pool) { return {pool + 1}; }

TraceEvents::Detail outcomeOf(const Event& event) {
    if (const auto* done = std::get_if<event::Return>(&event)) return {"error", done->error};
    if (const auto* end = std::get_if<event::TaskEnd>(&event))
        return {"outcome", nameOf(end->outcome)};
    if (const auto* end = std::get_if<event::WaitEnd>(&event))
        return {"outcome", nameOf(end->outcome)};
    return {};
}

}  // namespace

PerfettoWriter::PerfettoWriter(const Scenario& scenario, Sink& sink)
    : events_(sink), callers_(processOf(scenario.pools.size())), lastId_(callers_.pid) {
    for (std::size_t pool = 0; pool < scenario.pools.size(); ++pool) {
        events_.name(processOf(pool), scenario.pools[pool].name);
        for (const char* counter : {"threads", "active", "queue"}) {
            events_.counter(0, processOf(pool), counter, 0);
        }
    }
    events_.name(callers_, "callers");
}

void PerfettoWriter::on(const Stamp& stamp, const Event& event) {
    writeSlices(stamp, event);
    writeWorkers(stamp, event);
    writeTaskWaits(stamp, event);
    writeMarks(stamp, event);
    writeUsage(stamp, event);
}

void PerfettoWriter::finish(Nanos end) {
    for (const ThreadView* thread : activities().threads()) {
        for (std::size_t open = thread->stack.size(); open > 0; --open)
            events_.end(end, trackOf(thread->name), kUnfinished);
    }
    for (std::size_t pool = 0; pool < view().scenario().pools.size(); ++pool) {
        for (const auto& [serial, task] : activities().queue(pool))
            events_.endAsync(end, processOf(pool), kQueueWait, serial, kUnfinished);
    }
    for (const auto& [serial, pool] : outside_)
        events_.endAsync(end, processOf(pool), kConnectionWait, serial, kUnfinished);
    events_.close();
}

/// Each activity of a thread is a slice.
void PerfettoWriter::writeSlices(const Stamp& stamp, const Event& event) {
    if (activities().ended() != nullptr)
        events_.end(stamp.time, trackOf(stamp.thread), outcomeOf(event));
    const Activity* begun = activities().begun();
    if (begun == nullptr) return;
    const auto begin = [&](std::string_view category, std::string_view name) {
        events_.begin(stamp.time, trackOf(stamp.thread), category, name);
    };
    switch (begun->kind) {
        case Activity::Kind::Call:
            return begin("call", callText(view().scenario(), *begun));
        case Activity::Kind::Run:
            return begin("task", begun->task);
        case Activity::Kind::Wait:
            return begin(begun->reason == event::WaitReason::Permit ? "resource" : "wait",
                         "wait for " + awaitedText(view().scenario(), *begun));
        case Activity::Kind::Compute:
            return begin("cpu", "compute");
    }
}

void PerfettoWriter::writeWorkers(const Stamp& stamp, const Event& event) {
    if (const auto* added = std::get_if<event::WorkerAdded>(&event)) {
        const Track worker = addThread(added->worker, processOf(stamp.pool));
        events_.instant(stamp.time, worker, "added", {"reason", nameOf(added->reason)});
        count(stamp, "threads", view().pool(stamp.pool).threads);
    } else if (const auto* retire = std::get_if<event::Retire>(&event)) {
        events_.instant(stamp.time, trackOf(stamp.thread), "retire",
                        {"cause", nameOf(retire->cause)});
        count(stamp, "threads", view().pool(stamp.pool).threads);
    } else if (std::holds_alternative<event::WorkerExit>(event)) {
        tracks_.erase(std::string(stamp.thread));
    }
}

/// A wait that holds no thread is a slice of the pool.
void PerfettoWriter::writeTaskWaits(const Stamp& stamp, const Event& event) {
    const Track pool = processOf(stamp.pool);
    if (const auto* enqueue = std::get_if<event::Enqueue>(&event)) {
        const TaskRecord& task = recordOf(enqueue->task);
        events_.beginAsync(stamp.time, pool, kQueueWait, task.serial, {"task", taskId(task)});
        count(stamp, "queue", view().pool(stamp.pool).queue);
    } else if (const auto* dequeue = std::get_if<event::Dequeue>(&event)) {
        if (activities().dequeued() == nullptr) return;  // A synchronous queue never held it.
        events_.endAsync(stamp.time, pool, kQueueWait, recordOf(dequeue->task).serial,
                         {"outcome", nameOf(dequeue->cause)});
        count(stamp, "queue", view().pool(stamp.pool).queue);
    } else if (const auto* begin = std::get_if<event::WaitBegin>(&event)) {
        countWaiters(stamp, *begin);
        if (holdsThread(*begin)) return;
        outside_.emplace(begin->task->serial, stamp.pool);
        events_.beginAsync(stamp.time, pool, kConnectionWait, begin->task->serial,
                           {"task", taskId(*begin->task)});
    } else if (const auto* end = std::get_if<event::WaitEnd>(&event)) {
        countWaiters(stamp, *end);
        if (holdsThread(*end)) return;
        outside_.erase(end->task->serial);
        events_.endAsync(stamp.time, pool, kConnectionWait, end->task->serial,
                         {"outcome", nameOf(end->outcome)});
    }
}

void PerfettoWriter::writeMarks(const Stamp& stamp, const Event& event) {
    const Track pool = processOf(stamp.pool);
    const auto markTask = [&](Track track, std::string_view name) {
        events_.instant(stamp.time, track, name, {"task", taskId(*taskOf(event))});
    };
    if (std::holds_alternative<event::Reject>(event)) {
        markTask(pool, "reject");
    } else if (std::holds_alternative<event::Discard>(event)) {
        markTask(pool, "discard");
    } else if (std::holds_alternative<event::ConnectionRefused>(event)) {
        markTask(pool, "connection refused");
    } else if (const auto* response = std::get_if<event::Response>(&event)) {
        if (response->answer == event::Answer::TimedOut) markTask(callers_, "client timeout");
    } else if (const auto* change = std::get_if<event::StateChange>(&event)) {
        events_.instant(stamp.time, pool, nameOf(change->to));
    }
}

void PerfettoWriter::writeUsage(const Stamp& stamp, const Event& event) {
    if (isAnyOf<event::TaskStart, event::TaskEnd>(event)) {
        if (!taskOf(event)->ranOnCaller) count(stamp, "active", view().pool(stamp.pool).busy);
    } else if (const auto* permit = std::get_if<event::Permit>(&event)) {
        const std::string& name = view().scenario().resources[permit->resource].name;
        const ResourceView& permits = view().resource(permit->resource);
        countShared(stamp.time, name + " in use", permits.used.value());
        if (permit->action == event::PermitAction::Leaks)
            countShared(stamp.time, name + " leaked", permits.leaked.value());
    } else if (const auto* wait = std::get_if<event::WaitBegin>(&event)) {
        if (wait->work > 0) countAtWork(stamp, wait->subject);
    } else if (const auto* served = std::get_if<event::Served>(&event)) {
        countAtWork(stamp, served->dependency);
    } else if (isAnyOf<event::ComputeBegin, event::ComputeEnd>(event)) {
        const CapacityView& cpus = view().cpus();
        countShared(stamp.time, "computing", cpus.used.value() + cpus.waiting.value());
    }
}

TraceEvents::Track PerfettoWriter::addThread(std::string_view name, Track process) {
    const Track track = tracks_[std::string(name)] = {process.pid, ++lastId_};
    events_.name(track, name);
    return track;
}

TraceEvents::Track PerfettoWriter::trackOf(std::string_view thread) {
    const auto found = tracks_.find(thread);
    return found != tracks_.end() ? found->second : addThread(thread, callers_);
}

void PerfettoWriter::count(const Stamp& stamp, std::string_view name, const Gauge& gauge) {
    events_.counter(stamp.time, processOf(stamp.pool), name, gauge.value());
}

void PerfettoWriter::countWaiters(const Stamp& stamp, const event::Wait& wait) {
    const std::string name = awaitedText(view().scenario(), wait.reason, wait.subject, "");
    if (wait.reason == event::WaitReason::Permit) {
        countShared(stamp.time, name + " waiters", view().resource(wait.subject).waiting.value());
    } else if (wait.reason == event::WaitReason::Dependency) {
        countShared(stamp.time, name + " calls", view().dependency(wait.subject).value());
    } else if (wait.reason == event::WaitReason::Connection) {
        count(stamp, "outside", view().pool(stamp.pool).outside);
    }
}

/// Unlike its "calls", these include those whose callers have given up.
void PerfettoWriter::countAtWork(const Stamp& stamp, std::size_t dependency) {
    const CapacityView& calls = view().capacityOf(dependency);
    countShared(stamp.time, view().scenario().dependencies[dependency].name + " at work on",
                calls.used.value() + calls.waiting.value());
}

void PerfettoWriter::countShared(Nanos now, const std::string& name, std::int64_t value) {
    if (shared_.pid == 0) events_.name(shared_ = {++lastId_}, "shared");
    events_.counter(now, shared_, name, value);
}

}  // namespace poolscope::sim
