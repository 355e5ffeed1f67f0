#include "sim/scenario/starter/draft.hpp"

#include <algorithm>
#include <cmath>

#include "sim/scenario/write/write_replay.hpp"

namespace poolscope::sim::input {
namespace {

void writeSpringKey(Members& out, const SpringRequest& spring) {
    out.key("spring").beginObject(JsonLayout::OneLine).member("file", spring.file);
    if (!spring.profiles.empty()) out.list("profiles", spring.profiles);
    if (!spring.env.empty()) {
        out.key("env").beginObject();
        for (const auto& [name, value] : spring.env) out.member(name, value);
        out.endObject();
    }
    out.unless("java", spring.java, 0);
    out.endObject();
}

template <class Settings>
void writeNamed(Members& out, std::string_view key, const std::vector<Settings>& all) {
    if (all.empty()) return;
    out.key(key).beginObject();
    for (const Settings& each : all) writeSettings(out.key(each.name), each);
    out.endObject();
}

void writePartOfDuration(Members& out, const DraftSource& source, double part) {
    out.key("duration").beginObject(JsonLayout::OneLine).member("dist", source.distribution);
    for (const auto& [name, time] : source.times) {
        const Nanos microseconds = std::llround(static_cast<double>(time) * part / kMicrosecond);
        out.time(name, part == 1 ? time : std::max<Nanos>(microseconds, 1) * kMicrosecond);
    }
    out.endObject();
}

void writeDraftSteps(Members& out, const DraftSource& source) {
    double rest = 1;
    out.key("steps").beginArray();
    for (const auto& [resource, part] : source.held) {
        out.beginObject(JsonLayout::OneLine).member("do", "use").member("resource", resource);
        writePartOfDuration(out, source, part);
        out.endObject();
        rest -= part;
    }
    if (rest > 1e-6) {
        out.beginObject(JsonLayout::OneLine).member("do", "sleep");
        writePartOfDuration(out, source, rest);
        out.endObject();
    }
    out.endArray();
}

void writeDraftSource(Members& out, const DraftSource& source, Nanos length) {
    out.beginObject(source.held.empty() ? JsonLayout::OneLine : JsonLayout::Pretty)
        .member("name", source.name);
    out.unless("pool", source.pool, "");
    if (source.log.empty()) {
        out.member("rate", source.rate);
        out.time("to", length);
    } else {
        out.member("file", source.log);
        writeLogFormat(out, source.format);
    }
    if (!source.held.empty())
        writeDraftSteps(out, source);
    else if (!source.times.empty())
        writePartOfDuration(out, source, 1);
    out.endObject();
}

}  // namespace

std::string writeDraft(const Draft& draft) {
    std::string text;
    Members out(text);
    out.beginObject();
    out.unless("description", draft.description, "");
    if (draft.spring) writeSpringKey(out, *draft.spring);
    if (draft.pools.size() == 1 && draft.pools[0].name == "pool" && !draft.spring)
        writeSettings(out.key("pool"), draft.pools[0]);
    else
        writeNamed(out, "pools", draft.pools);
    writeNamed(out, "resources", draft.resources);
    if (draft.cpus)
        out.key("machine").beginObject(JsonLayout::OneLine).member("cpus", *draft.cpus).endObject();
    out.key("sources").beginArray();
    for (const DraftSource& source : draft.sources) writeDraftSource(out, source, draft.length);
    out.endArray();
    if (!draft.expect.empty()) {
        out.key("expect").beginObject();
        for (const auto& [metric, bound] : draft.expect) out.member(metric, bound);
        out.endObject();
    }
    out.endObject();
    return text += '\n';
}

}  // namespace poolscope::sim::input
