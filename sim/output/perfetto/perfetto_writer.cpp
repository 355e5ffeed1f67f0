#include "sim/output/perfetto/perfetto_writer.hpp"

#include "sim/events/event_names.hpp"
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
    std::visit([&](const auto& typed) { this->write(stamp, typed); }, event);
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

void PerfettoWriter::write(const Stamp& stamp, const event::WorkerAdded& added) {
    const Track worker = addThread(added.worker, processOf(stamp.pool));
    events_.instant(stamp.time, worker, "added", {"reason", nameOf(added.reason)});
    count(stamp, "threads", &PoolView::threads);
}

void PerfettoWriter::write(const Stamp& stamp, const event::Retire& retire) {
    events_.instant(stamp.time, trackOf(stamp.thread), "retire", {"cause", nameOf(retire.cause)});
    count(stamp, "threads", &PoolView::threads);
}

void PerfettoWriter::write(const Stamp& stamp, const event::WorkerExit& /*exit*/) {
    tracks_.erase(std::string(stamp.thread));
}

void PerfettoWriter::write(const Stamp& stamp, const event::Enqueue& enqueue) {
    const TaskRecord& task = recordOf(enqueue.task);
    events_.beginAsync(stamp.time, processOf(stamp.pool), kQueueWait, task.serial,
                       {"task", taskId(task)});
    count(stamp, "queue", &PoolView::queue);
}

void PerfettoWriter::write(const Stamp& stamp, const event::Dequeue& dequeue) {
    if (activities().dequeued() == nullptr) return;  // A synchronous queue never held it.
    events_.endAsync(stamp.time, processOf(stamp.pool), kQueueWait, recordOf(dequeue.task).serial,
                     {"outcome", nameOf(dequeue.cause)});
    count(stamp, "queue", &PoolView::queue);
}

void PerfettoWriter::write(const Stamp& stamp, const event::Reject& reject) {
    events_.instant(stamp.time, processOf(stamp.pool), "reject",
                    {"task", taskId(recordOf(reject.task))});
}

void PerfettoWriter::write(const Stamp& stamp, const event::Discard& discard) {
    events_.instant(stamp.time, processOf(stamp.pool), "discard",
                    {"task", taskId(recordOf(discard.task))});
}

void PerfettoWriter::write(const Stamp& stamp, const event::StateChange& change) {
    events_.instant(stamp.time, processOf(stamp.pool), nameOf(change.to));
}

void PerfettoWriter::write(const Stamp& stamp, const event::Response& response) {
    if (response.answer != event::Answer::TimedOut) return;
    events_.instant(stamp.time, callers_, "client timeout", {"task", taskId(*response.task)});
}

void PerfettoWriter::write(const Stamp& stamp, const event::ConnectionRefused& refused) {
    events_.instant(stamp.time, processOf(stamp.pool), "connection refused",
                    {"task", taskId(recordOf(refused.task))});
}

void PerfettoWriter::write(const Stamp& stamp, const event::WaitBegin& wait) {
    countWaiters(stamp, wait);
    if (holdsThread(wait)) return;
    outside_.emplace(wait.task->serial, stamp.pool);
    events_.beginAsync(stamp.time, processOf(stamp.pool), kConnectionWait, wait.task->serial,
                       {"task", taskId(*wait.task)});
}

void PerfettoWriter::write(const Stamp& stamp, const event::WaitEnd& wait) {
    countWaiters(stamp, wait);
    if (holdsThread(wait)) return;
    outside_.erase(wait.task->serial);
    events_.endAsync(stamp.time, processOf(stamp.pool), kConnectionWait, wait.task->serial,
                     {"outcome", nameOf(wait.outcome)});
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

void PerfettoWriter::count(const Stamp& stamp, std::string_view name, Gauge PoolView::*gauge) {
    events_.counter(stamp.time, processOf(stamp.pool), name,
                    (view().pool(stamp.pool).*gauge).value());
}

void PerfettoWriter::countActive(const Stamp& stamp, const TaskRecord& task) {
    if (!task.ranOnCaller) count(stamp, "active", &PoolView::busy);
}

void PerfettoWriter::countPermits(Nanos now, std::size_t resource) {
    countShared(now, view().scenario().resources[resource].name + " in use",
                view().resource(resource).used.value());
}

void PerfettoWriter::countWaiters(const Stamp& stamp, const event::Wait& wait) {
    const std::string name = awaitedText(view().scenario(), wait.reason, wait.subject, "");
    if (wait.reason == event::WaitReason::Permit) {
        countShared(stamp.time, name + " waiters", view().resource(wait.subject).waiting.value());
    } else if (wait.reason == event::WaitReason::Dependency) {
        countShared(stamp.time, name + " calls", view().dependency(wait.subject).value());
    } else if (wait.reason == event::WaitReason::Connection) {
        count(stamp, "outside", &PoolView::outside);
    }
}

void PerfettoWriter::countComputing(Nanos now) {
    countShared(now, "computing", view().cpus().used.value() + view().cpus().waiting.value());
}

void PerfettoWriter::countShared(Nanos now, const std::string& name, std::int64_t value) {
    if (shared_.pid == 0) events_.name(shared_ = {++lastId_}, "shared");
    events_.counter(now, shared_, name, value);
}

}  // namespace poolscope::sim
