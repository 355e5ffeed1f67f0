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
    void writeWorkers(const Stamp& stamp, const Event& event);
    void writeTaskWaits(const Stamp& stamp, const Event& event);
    void writeMarks(const Stamp& stamp, const Event& event);
    void writeUsage(const Stamp& stamp, const Event& event);

    Track addThread(std::string_view name, Track process);
    Track trackOf(std::string_view thread);
    void count(const Stamp& stamp, std::string_view name, const Gauge& gauge);
    void countWaiters(const Stamp& stamp, const event::Wait& wait);
    void countAtWork(const Stamp& stamp, std::size_t dependency);
    void countShared(Nanos now, const std::string& name, std::int64_t value);

    TraceEvents events_;
    Track callers_;
    Track shared_;          ///< Made when it is first needed.
    std::uint64_t lastId_;  ///< Processes and threads are numbered together, as in Linux.
    std::map<std::string, Track, std::less<>> tracks_;
    std::map<std::uint64_t, std::size_t> outside_;  ///< The pool of each request, by its serial.
};

}  // namespace poolscope::sim
