#include "sim/scenario/starter/draft.hpp"

#include <algorithm>
#include <cmath>

#include "sim/scenario/write/write_call.hpp"
#include "sim/scenario/write/write_replay.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/name_in.hpp"

namespace poolscope::sim::input {
namespace {

/// A time whose standard deviation is less than this part of its mean is written as fixed.
constexpr double kLeastSpread = 0.05;

void writeSpringKey(Members& out, const SpringRequest& spring) {
    out.key("spring").beginObject(JsonLayout::OneLine).member("file", spring.file);
    if (!spring.profiles.empty()) out.list("profiles", spring.profiles);
    if (!spring.env.empty()) {
        out.key("env").beginObject();
        for (const auto& [name, value] : spring.env) out.member(name, value);
        out.endObject();
    }
    out.unless("java", spring.java, 0);
    if (spring.server) out.member("server", nameIn(kWebServerNames, *spring.server));
    out.endObject();
}

void writeDraftTime(Members& out, std::string_view key, const DraftTime& time) {
    if (time.shape) return writeDistribution(out, key, *time.shape);
    const Nanos mean = roundedTime(time.mean);
    if (mean == 0 || time.stddev < kLeastSpread * time.mean) return out.time(key, mean);
    writeDistribution(out, key, LognormalByMoments{mean, roundedTime(time.stddev)});
}

using input::writeSettings;

void writeSettings(Members& out, const DraftDependency& dependency) {
    out.beginObject(JsonLayout::OneLine);
    writeDraftTime(out, "latency", dependency.latency);
    if (dependency.capacity) out.member("capacity", *dependency.capacity);
    if (dependency.contention > 0) out.member("contention", percentText(dependency.contention));
    out.endObject();
}

template <class Settings>
void writeNamed(Members& out, std::string_view key, const std::vector<Settings>& all) {
    if (all.empty()) return;
    out.key(key).beginObject();
    for (const Settings& each : all) {
        out.key(each.name);
        writeSettings(out, each);
    }
    out.endObject();
}

bool fitsOneLine(const std::vector<DraftStep>& steps) { return steps.empty() || isOneSleep(steps); }

void writeDraftStep(Members& out, const DraftStep& step, bool invoked);

void writeDraftBody(Members& out, const std::vector<DraftStep>& steps, bool invoked) {
    if (steps.empty()) return;
    if (isOneSleep(steps)) return writeDraftTime(out, "duration", *steps[0].time);
    out.key(invoked ? "tasks" : "steps").beginArray();
    for (const DraftStep& step : steps) writeDraftStep(out, step, invoked);
    out.endArray();
}

void writeDraftStep(Members& out, const DraftStep& step, bool invoked) {
    const VerbInfo& verb = infoOf(step.verb);
    out.beginObject(fitsOneLine(step.steps) ? JsonLayout::OneLine : JsonLayout::Pretty);
    if (!invoked) out.member("do", verb.name);
    if (!invoked) out.unless("pool", step.pool, "");
    out.unless(verb.has(key::kResource)     ? "resource"
               : verb.has(key::kDependency) ? "dependency"
               : verb.has(key::kTask)       ? "task"
                                            : "id",
               step.subject, "");
    out.unless("count", step.count, 1);
    if (step.timeout) out.time("timeout", *step.timeout);
    out.unless("managed", step.managed, false);
    out.unless("pinned", step.pinned, false);
    if (step.time)
        writeDraftTime(out, step.verb == Verb::Call ? "latency" : "duration", *step.time);
    writeDraftBody(out, step.steps, invokesTasks(step.verb));
    out.endObject();
}

/// Four significant digits.
double roundedRate(double rate) {
    double scale = 1;
    while (rate > 0 && rate * scale < 1000) scale *= 10;
    return std::round(rate * scale) / scale;
}

void writeDraftSource(Members& out, const DraftSource& source, Nanos length) {
    out.beginObject(fitsOneLine(source.steps) ? JsonLayout::OneLine : JsonLayout::Pretty)
        .member("name", source.name);
    out.unless("pool", source.pool, "");
    if (source.log.empty()) {
        out.member("rate", roundedRate(source.rate));
        if (source.evenly) out.member("arrivals", "uniform");
        out.time("to", length);
    } else {
        out.member("file", source.log);
        out.unless("route", source.route, "");
        if (source.format != LogFormat()) writeLogFormat(out, source.format);
        out.unless("speed", roundedRate(source.speed), 1);
    }
    if (source.callers) out.member("callers", *source.callers);
    writeDraftBody(out, source.steps, false);
    out.endObject();
}

/// They never end by themselves, so the run needs an end.
void writeDraftJobs(Members& out, const Draft& draft) {
    if (draft.jobs.empty()) return;
    out.key("timeline").beginArray();
    for (const DraftJob& job : draft.jobs) {
        out.beginObject()
            .member("do", nameOf(job.fixedDelay ? Verb::ScheduleWithFixedDelay
                                                : Verb::ScheduleAtFixedRate))
            .member("id", job.name)
            .member("pool", job.pool);
        out.time("period", job.period);
        writeDraftBody(out, job.steps, false);
        out.endObject();
    }
    out.endArray();
    out.time("until", draft.length);
}

}  // namespace

DraftTime DraftTime::of(std::span<const Nanos> samples) {
    if (samples.empty()) return {};
    const auto count = static_cast<double>(samples.size());
    double mean = 0;
    for (const Nanos sample : samples) mean += static_cast<double>(sample);
    mean /= count;
    double squares = 0;
    for (const Nanos sample : samples)
        squares += (static_cast<double>(sample) - mean) * (static_cast<double>(sample) - mean);
    return {mean, std::sqrt(squares / count)};
}

bool isOneSleep(const std::vector<DraftStep>& steps) {
    return steps.size() == 1 && steps[0].verb == Verb::Sleep && steps[0].time &&
           steps[0].count == 1 && !steps[0].managed && !steps[0].pinned;
}

Nanos roundedTime(double nanoseconds) {
    if (!(nanoseconds > 0)) return 0;
    const double time = std::min(nanoseconds, static_cast<double>(limits::kTime) / 2);
    Nanos step = kMicrosecond;
    while (time / static_cast<double>(step) >= 1000) step *= 10;
    return std::max<Nanos>(std::llround(time / static_cast<double>(step)), 1) * step;
}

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
    writeNamed(out, "dependencies", draft.dependencies);
    if (draft.cpus)
        out.key("machine").beginObject(JsonLayout::OneLine).member("cpus", *draft.cpus).endObject();
    out.key("sources").beginArray();
    for (const DraftSource& source : draft.sources) writeDraftSource(out, source, draft.length);
    out.endArray();
    writeDraftJobs(out, draft);
    if (!draft.expect.empty()) {
        out.key("expect").beginObject();
        for (const auto& [metric, bound] : draft.expect) out.member(metric, bound);
        out.endObject();
    }
    if (!draft.assumes.empty()) out.list("assumes", draft.assumes);
    out.endObject();
    return text += '\n';
}

}  // namespace poolscope::sim::input
