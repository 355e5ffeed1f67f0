#include "sim/output/perfetto/trace_events.hpp"

#include <fmt/format.h>

#include <utility>

namespace poolscope::sim {
namespace {

/// The format counts in microseconds. A decimal fraction keeps every nanosecond.
std::string microseconds(Nanos time) {
    if (time % kMicrosecond == 0) return std::to_string(time / kMicrosecond);
    return fmt::format("{}.{:03}", time / kMicrosecond, time % kMicrosecond);
}

}  // namespace

TraceEvents::TraceEvents(Sink& sink) : sink_(&sink) {
    sink.write(R"({"displayTimeUnit":"ms","traceEvents":[)");
}

void TraceEvents::name(Track track, std::string_view name) {
    JsonWriter json = open("M", 0, track);
    send(json.member("name", track.tid == 0 ? "process_name" : "thread_name"), {"name", name});
}

void TraceEvents::begin(Nanos time, Track track, std::string_view category, std::string_view name) {
    JsonWriter json = open("B", time, track);
    send(json.member("cat", category).member("name", name));
}

void TraceEvents::end(Nanos time, Track track, Detail detail) {
    JsonWriter json = open("E", time, track);
    send(json, detail);
}

void TraceEvents::beginAsync(Nanos time, Track track, std::string_view name, std::uint64_t id,
                             Detail detail) {
    async("b", time, track, name, id, detail);
}

void TraceEvents::endAsync(Nanos time, Track track, std::string_view name, std::uint64_t id,
                           Detail detail) {
    async("e", time, track, name, id, detail);
}

void TraceEvents::instant(Nanos time, Track track, std::string_view name, Detail detail) {
    JsonWriter json = open("i", time, track);
    send(json.member("s", track.tid == 0 ? "p" : "t").member("name", name), detail);
}

void TraceEvents::counter(Nanos time, Track track, std::string_view name, std::int64_t value) {
    JsonWriter json = open("C", time, track);
    send(json.member("name", name).key("args").beginObject().member("count", value).endObject());
}

void TraceEvents::close() { sink_->write("\n]}\n"); }

JsonWriter TraceEvents::open(std::string_view phase, Nanos time, Track track) {
    line_ = std::exchange(first_, false) ? "\n" : ",\n";
    JsonWriter json(line_, JsonLayout::Compact);
    json.beginObject().member("ph", phase).key("ts").raw(microseconds(time));
    json.member("pid", track.pid).member("tid", track.tid == 0 ? track.pid : track.tid);
    return json;
}

/// The two ends of a slice find each other by category and id.
void TraceEvents::async(std::string_view phase, Nanos time, Track track, std::string_view name,
                        std::uint64_t id, Detail detail) {
    JsonWriter json = open(phase, time, track);
    send(json.member("cat", name).member("name", name).member("id", fmt::format("{:#x}", id)),
         detail);
}

void TraceEvents::send(JsonWriter& json, Detail detail) {
    if (!detail.value.empty()) {
        json.key("args").beginObject().member(detail.name, detail.value).endObject();
    }
    json.endObject();
    sink_->write(line_);
}

}  // namespace poolscope::sim
