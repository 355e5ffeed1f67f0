#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "sim/output/perfetto/trace_events.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Streams a run as a trace for ui.perfetto.dev. Each pool is a process, with its workers as
/// threads; one more process holds the callers, and one the counters of what tasks share.
class PerfettoWriter final : public ViewListener {
public:
    PerfettoWriter(const Scenario& scenario, Sink& sink);

    void on(const Stamp& stamp, const Event& event) override;
    void finish(Nanos end) override;

private:
    using Track = TraceEvents::Track;

    void writeSlices(const Stamp& stamp, const Event& event);
    void write(const Stamp& stamp, const event::WorkerAdded& added);
    void write(const Stamp& stamp, const event::Retire& retire);
    void write(const Stamp& stamp, const event::WorkerExit& exit);
    void write(const Stamp& stamp, const event::TaskStart& start) {
        countActive(stamp, *start.task);
    }
    void write(const Stamp& stamp, const event::TaskEnd& end) { countActive(stamp, *end.task); }
    void write(const Stamp& stamp, const event::Enqueue& enqueue);
    void write(const Stamp& stamp, const event::Dequeue& dequeue);
    void write(const Stamp& stamp, const event::Reject& reject);
    void write(const Stamp& stamp, const event::Discard& discard);
    void write(const Stamp& stamp, const event::StateChange& change);
    void write(const Stamp& stamp, const event::Response& response);
    void write(const Stamp& stamp, const event::ConnectionRefused& refused);
    void write(const Stamp& stamp, const event::Permit& permit) {
        countPermits(stamp.time, permit.resource);
    }
    void write(const Stamp& stamp, const event::WaitBegin& wait);
    void write(const Stamp& stamp, const event::WaitEnd& wait);
    void write(const Stamp& stamp, const event::ComputeBegin& /*begin*/) {
        countComputing(stamp.time);
    }
    void write(const Stamp& stamp, const event::ComputeEnd& /*end*/) { countComputing(stamp.time); }
    void write(const Stamp& /*stamp*/, const auto& /*other*/) {}

    Track addThread(std::string_view name, Track process);
    Track trackOf(std::string_view thread);
    void count(const Stamp& stamp, std::string_view name, Gauge PoolView::*gauge);
    void countActive(const Stamp& stamp, const TaskRecord& task);
    void countPermits(Nanos now, std::size_t resource);
    void countWaiters(const Stamp& stamp, const event::Wait& wait);
    void countComputing(Nanos now);
    void countShared(Nanos now, const std::string& name, std::int64_t value);

    TraceEvents events_;
    Track callers_;
    Track shared_;          ///< Made when it is first needed.
    std::uint64_t lastId_;  ///< Processes and threads are numbered together, as in Linux.
    std::map<std::string, Track, std::less<>> tracks_;
    std::map<std::uint64_t, std::size_t> outside_;  ///< The pool of each request, by its serial.
};

}  // namespace poolscope::sim
