#include "sim/output/run/csv_writers.hpp"

#include <fmt/format.h>

#include <cmath>
#include <variant>

#include "sim/events/event_names.hpp"
#include "sim/support/escape.hpp"

namespace poolscope::sim {
namespace {

std::string withoutTrailingZeros(std::string decimal) {
    decimal.erase(decimal.find_last_not_of('0') + 1);
    if (decimal.back() == '.') decimal.pop_back();
    return decimal;
}

/// Exact, and never with an exponent.
std::string millis(Nanos time) {
    if (time == kNotYet) return "";
    return withoutTrailingZeros(fmt::format("{}.{:06}", time / kMillisecond, time % kMillisecond));
}

std::string millisBetween(Nanos from, Nanos to) { return to == kNotYet ? "" : millis(to - from); }

std::string levelFields(const SeriesLevel& level) {
    return fmt::format("{},{}", withoutTrailingZeros(fmt::format("{:.6f}", level.mean)),
                       level.peak);
}

std::string timesFields(const SeriesTimes& times) {
    std::string fields = std::to_string(times.count);
    for (const double nanos : {times.mean, times.p50, times.p99, times.max}) {
        fields += ',';
        if (times.count > 0) fields += millis(std::llround(nanos));
    }
    return fields;
}

}  // namespace

SeriesRecorder::Consumer seriesCsvWriter(const Scenario& scenario, Sink& sink) {
    sink.write(
        "from,to,pool,threads.mean,threads.peak,active.mean,active.peak,queue.mean,queue.peak,"
        "arrivals,losses,latency.count,latency.mean,latency.p50,latency.p99,latency.max\n");
    return [&scenario, &sink](const SeriesRow& row) {
        sink.write(fmt::format("{},{},{},{},{},{},{},{},{}\n", millis(row.from), millis(row.to),
                               csvField(scenario.pools[row.pool].name), levelFields(row.threads),
                               levelFields(row.active), levelFields(row.queue), row.arrivals,
                               row.losses, timesFields(row.latency)));
    };
}

TaskCsvWriter::TaskCsvWriter(const Scenario& scenario, Sink& sink)
    : scenario_(&scenario), sink_(&sink) {
    sink.write("task,source,pool,thread,outcome,runs,due,start,end,wait,service,latency\n");
}

void TaskCsvWriter::on(const Stamp& stamp, const Event& event) {
    if (const auto* start = std::get_if<event::TaskStart>(&event)) {
        LatestRun& run = started_[start->task->serial];
        run = {std::string(stamp.thread), run.number + 1, start->task->due, stamp.time, kNotYet};
    } else if (const auto* end = std::get_if<event::TaskEnd>(&event)) {
        started_[end->task->serial].end = stamp.time;
    } else if (const auto* settle = std::get_if<event::Settle>(&event)) {
        const TaskRecord& task = *settle->task;
        const auto run = started_.extract(task.serial);
        writeRow(task, settle->fate, run ? run.mapped() : LatestRun{"", 0, task.due});
    }
}

void TaskCsvWriter::writeRow(const TaskRecord& task, Fate fate, const LatestRun& run) {
    const std::string source =
        task.source == kNoSource
            ? ""
            : csvField(scenario_->sources[static_cast<std::size_t>(task.source)].name);
    sink_->write(fmt::format("{},{},{},{},{},{},{},{},{},{},{},{}\n", csvField(taskId(task)),
                             source, csvField(scenario_->pools[task.call->pool].name),
                             csvField(run.thread), nameOf(fate), run.number, millis(run.due),
                             millis(run.start), millis(run.end), millisBetween(run.due, run.start),
                             millisBetween(run.start, run.end), millisBetween(run.due, run.end)));
}

}  // namespace poolscope::sim
