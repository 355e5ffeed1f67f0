#include "sim/scenario/scenario_writer.hpp"

#include "sim/scenario/names.hpp"
#include "sim/scenario/pool_format.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/walk.hpp"
#include "sim/scenario/write/write_call.hpp"
#include "sim/scenario/write/write_replay.hpp"

namespace poolscope::sim {
namespace input {
namespace {

void writePool(Members& out, const PoolSpec& pool, PoolKeys keys) {
    const bool mainKeys = keys == PoolKeys::Main;
    out.key(pool.name).beginObject(mainKeys ? JsonLayout::Pretty : JsonLayout::OneLine);
    out.unless("kind", nameOf(pool.kind), nameOf(PoolKind::Custom));
    formatOf(pool.kind).write(out, pool, mainKeys);
    out.unless("maxConnections", pool.maxConnections, kUnlimited);
    out.unless("acceptCount", pool.acceptCount, kUnlimited);
    out.endObject();
}

void writePools(Members& out, const std::vector<PoolSpec>& pools, PoolKeys keys) {
    if (pools.size() == 1 && pools[0].name == "pool") return writePool(out, pools[0], keys);
    out.key("pools").beginObject();
    for (const PoolSpec& pool : pools) writePool(out, pool, keys);
    out.endObject();
}

void writeMachine(Members& out, const Machine& machine) {
    if (machine.threadStartTime == 0 && machine.wakeUpTime == 0 && machine.cpus == kUnlimited &&
        machine.maxThreads == kUnlimited)
        return;
    out.key("machine").beginObject(JsonLayout::OneLine);
    out.timeUnless("threadStartTime", machine.threadStartTime, 0);
    out.timeUnless("wakeUpTime", machine.wakeUpTime, 0);
    out.unless("cpus", machine.cpus, kUnlimited);
    out.unless("maxThreads", machine.maxThreads, kUnlimited);
    out.endObject();
}

void writeResources(Members& out, const std::vector<Resource>& resources) {
    if (resources.empty()) return;
    out.key("resources").beginObject(JsonLayout::OneLine);
    for (const Resource& resource : resources) {
        if (resource.timeout || resource.lock) {
            out.key(resource.name).beginObject();
            out.unless("lock", resource.lock, false);
            if (!resource.lock) out.member("permits", resource.permits);
            if (resource.timeout) out.time("timeout", *resource.timeout);
            out.endObject();
        } else {
            out.member(resource.name, resource.permits);
        }
    }
    out.endObject();
}

/// Stored fingerprints have every outage's latency. So one that the outage does not give is left
/// out only if it could replace a call's own.
void writeDependency(Members& out, const Dependency& dependency, bool callsHaveLatency) {
    writeDistribution(out, "latency", dependency.latency);
    out.unless("failureRate", dependency.failureRate, 0);
    out.unless("capacity", dependency.capacity, kUnlimited);
    if (dependency.capacity != kUnlimited) out.unless("contention", dependency.contention, 0);
    if (dependency.outages.empty()) return;
    out.key("outages").beginArray();
    for (const Outage& outage : dependency.outages) {
        out.beginObject();
        out.timeUnless("from", outage.from, 0);
        out.timeUnless("to", outage.to, kForever);
        if (outage.keepsLatency && callsHaveLatency) {
            out.member("failureRate", outage.failureRate);
        } else {
            writeDistribution(out, "latency", outage.latency);
            out.unless("failureRate", outage.failureRate, dependency.failureRate);
        }
        out.endObject();
    }
    out.endArray();
}

void writeDependencies(Members& out, const Scenario& scenario) {
    if (scenario.dependencies.empty()) return;
    const bool callsHaveLatency =
        anyCall(scenario, [](const Call& call) { return call.latency.has_value(); });
    out.key("dependencies").beginObject();
    for (const Dependency& dependency : scenario.dependencies) {
        out.key(dependency.name).beginObject(JsonLayout::OneLine);
        writeDependency(out, dependency, callsHaveLatency);
        out.endObject();
    }
    out.endObject();
}

void writeTimeline(Members& out, const Scenario& scenario) {
    if (scenario.timeline.empty()) return;
    out.key("timeline").beginArray();
    for (std::size_t i = 0; i < scenario.timeline.size(); ++i) {
        const TimelineEntry& entry = scenario.timeline[i];
        out.beginObject(JsonLayout::OneLine);
        out.timeUnless("at", entry.at, 0);
        out.unless("caller", entry.caller, "main");
        writeCall(out, scenario, entry.call, {.id = defaultTaskId(i)});
        if (entry.call.count) out.timeUnless("every", entry.every, 0);
        out.endObject();
    }
    out.endArray();
}

using input::writeForm;

void writeForm(Members& out, const OpenLoop& loop) {
    if (loop.rate.size() == 1 && loop.rate[0].at == 0) {
        out.member("rate", loop.rate[0].perSecond);
    } else {
        out.key("rate").beginArray();
        for (const RatePoint& point : loop.rate)
            out.beginArray().value(exactTimeText(point.at)).value(point.perSecond).endArray();
        out.endArray();
    }
    out.unless("arrivals", nameOf(loop.arrivals), nameOf(Arrivals::Poisson));
}

void writeForm(Members& out, const ClosedLoop& loop) {
    out.member("clients", loop.clients);
    if (!isZero(loop.thinkTime)) writeDistribution(out, "thinkTime", loop.thinkTime);
}

void writeRetry(Members& out, const Retry& retry) {
    if (retry.attempts == 1) return;
    out.key("retry").beginObject().member("attempts", retry.attempts);
    out.timeUnless("backoff", retry.backoff, 0);
    out.unless("factor", retry.factor, 1);
    out.unless("jitter", retry.jitter, 0);
    out.endObject();
}

void writeSource(Members& out, const Scenario& scenario, const Source& source) {
    out.beginObject(JsonLayout::OneLine).member("name", source.name);
    std::visit([&](const auto& form) { writeForm(out, form); }, source.form);
    out.timeUnless("from", source.from, 0);
    out.timeUnless("to", source.to, kForever);
    if (source.count) out.member("count", *source.count);
    out.unless("callers", source.callers, kUnlimited);
    writeCall(out, scenario, source.call, {.id = source.call.id});
    out.unless("failureRate", source.failureRate, 0);
    if (source.timeout) out.time("timeout", *source.timeout);
    out.unless("cancelOnTimeout", source.cancelOnTimeout, false);
    writeRetry(out, source.retry);
    out.endObject();
}

void writeSources(Members& out, const Scenario& scenario) {
    if (scenario.sources.empty()) return;
    out.key("sources").beginArray();
    for (const Source& source : scenario.sources) writeSource(out, scenario, source);
    out.endArray();
}

void writeWindows(Members& out, const std::vector<Window>& windows) {
    if (windows.empty()) return;
    out.key("windows").beginObject();
    for (const Window& window : windows) {
        out.key(window.name).beginObject(JsonLayout::OneLine);
        out.timeUnless("from", window.from, 0);
        out.timeUnless("to", window.to, kForever);
        out.endObject();
    }
    out.endObject();
}

void writeExpectations(Members& out, const std::vector<Expectation>& expect) {
    if (expect.empty()) return;
    out.key("expect").beginObject();
    for (std::size_t i = 0; i < expect.size(); ++i) {
        const bool first = i == 0 || expect[i - 1].metric != expect[i].metric;
        const bool last = i + 1 == expect.size() || expect[i + 1].metric != expect[i].metric;
        if (first) out.key(expect[i].metric);
        if (first && !last) out.beginArray(JsonLayout::OneLine);
        out.value(expect[i].text);
        if (last && !first) out.endArray();
    }
    out.endObject();
}

}  // namespace
}  // namespace input

std::string writeScenario(const Scenario& scenario, PoolKeys poolKeys) {
    std::string text;
    input::Members out(text);
    out.beginObject();
    out.unless("name", scenario.name, "");
    out.unless("description", scenario.description, "");
    out.unless("seed", scenario.seed, 1U);
    input::writePools(out, scenario.pools, poolKeys);
    input::writeMachine(out, scenario.machine);
    input::writeResources(out, scenario.resources);
    input::writeDependencies(out, scenario);
    input::writeTimeline(out, scenario);
    input::writeSources(out, scenario);
    input::writeWindows(out, scenario.windows);
    out.timeUnless("warmUp", scenario.warmUp, 0);
    if (scenario.until) out.time("until", *scenario.until);
    input::writeExpectations(out, scenario.expect);
    if (!scenario.assumes.empty()) out.list("assumes", scenario.assumes);
    out.endObject();
    return text += '\n';
}

}  // namespace poolscope::sim
