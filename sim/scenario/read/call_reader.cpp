#include "sim/scenario/read/call_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "sim/scenario/names.hpp"
#include "sim/scenario/read/java_names.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/read_distribution.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kAnyInt = std::numeric_limits<int>::min();

std::optional<Verb> readVerb(const Field& field, Verb defaultVerb) {
    if (!field) return defaultVerb;
    const auto index = field.oneOf(kVerbNames, "call");
    return index ? std::optional(static_cast<Verb>(*index)) : std::nullopt;
}

Throws readThrows(const Field& field) {
    constexpr auto kWhen = words("false", "true", "before", "after");
    const auto index = indexOfWord(field.raw(), kWhen);
    if (!index) field.expected(R"(true, false, "before" or "after")");
    return static_cast<Throws>(index.value_or(0));
}

void readValue(Object& keys, Call& call) {
    if (call.verb == Verb::SetCorePoolSize || call.verb == Verb::SetMaximumPoolSize)
        call.value = keys.required("value", "8").size(kAnyInt).value_or(0);
    if (call.verb == Verb::SetKeepAliveTime)
        call.value = keys.required("value", R"("30s")").signedTime().value_or(0);
    if (call.verb == Verb::AllowCoreThreadTimeOut) call.value = keys["value"].flag().value_or(true);
    if (call.verb == Verb::FailThreadCreation) call.value = keys["value"].size(0).value_or(1);
    if (call.verb == Verb::SetRejection)
        call.rejection =
            readRejection(keys.required("value", R"("callerRuns")")).value_or(call.rejection);
}

void readId(Object& keys, Call& call, std::size_t index, TaskIds& ids) {
    if (!handsOverTask(call.verb)) return;
    const Field id = keys["id"];
    call.id = id.name().value_or(defaultTaskId(index));
    if (const auto taken = ids.add(call.id, call.count))
        (id ? id : keys.field())
            .fail(fmt::format("another task here has the id {}; give this one its own",
                              inQuotes(*taken)));
}

void finishCall(Object& keys, const Call& call) {
    keys.finish(callName(call), call.hasSteps ? blamed(keys["do"], keys["steps"]) : keys["do"]);
}

bool namesWorker(std::string_view thread, const std::vector<PoolSpec>& pools) {
    const std::size_t dash = thread.find_last_not_of("0123456789");
    return dash < thread.size() - 1 && thread[dash] == '-' &&
           std::any_of(pools.begin(), pools.end(),
                       [&](const PoolSpec& pool) { return pool.name == thread.substr(0, dash); });
}

bool couldStopTasks(Verb verb) {
    return verb == Verb::Shutdown || verb == Verb::ShutdownNow || verb == Verb::Cancel ||
           verb == Verb::Remove || verb == Verb::FailThreadCreation;
}

bool couldStopItself(const Call& task) {
    const auto couldFail = [](const Call& step) {
        return step.verb != Verb::Sleep && step.verb != Verb::Compute;
    };
    return task.period <= 0 || task.throws != Throws::Never || task.throwsOnRun > 0 ||
           std::any_of(task.steps.begin(), task.steps.end(), couldFail);
}

}  // namespace

std::string callName(const Call& call) {
    return std::string(nameOf(call.verb)).append(call.hasSteps ? " with steps" : "");
}

std::vector<TimelineEntry> CallReader::readTimeline(const Field& field, TaskIds& ids) {
    std::vector<TimelineEntry> timeline;
    const std::vector<Field> entries = field.items("a list of calls, in brackets", limits::kCalls);
    calls_ += entries.size();
    timeline.reserve(entries.size());
    for (const Field& entry : entries) timeline.push_back(readEntry(entry, timeline.size(), ids));
    return timeline;
}

TimelineEntry CallReader::readEntry(const Field& field, std::size_t index, TaskIds& ids) {
    Object keys(field, kEntryKeys);
    TimelineEntry entry;
    entry.at = keys["at"].time().value_or(0);
    entry.caller = keys["caller"].name().value_or(entry.caller);
    if (namesWorker(entry.caller, *pools_))
        keys["caller"].fail("this is the name of a pool's worker; give the caller another");
    const Field every = keys["every"];
    entry.every = every.time().value_or(0);
    if (!keys["count"])
        every.failAtKey(R"("every" needs a "count" of calls; for endless load, use a source)");
    auto call = readCall(keys, {});
    if (!call) return entry;
    readId(keys, *call, index, ids);
    finishCall(keys, *call);
    if (entry.every > 0 && call->count.value_or(1) - 1 > (limits::kTime - entry.at) / entry.every)
        every.fail("the last of these calls would be past the limit of 100 years");
    entry.call = std::move(*call);
    return entry;
}

Call CallReader::readStep(const Field& field, std::size_t index, TaskIds& ids, Scope scope) {
    Object keys(field, kStepKeys);
    auto step = readCall(keys, scope);
    if (!step) return {};
    step->catches = keys["catch"].flag().value_or(false);
    readId(keys, *step, index, ids);
    finishCall(keys, *step);
    return std::move(*step);
}

std::optional<Call> CallReader::readCall(Object& keys, Scope scope) {
    const auto verb = readVerb(keys["do"], Verb::Execute);
    Call call{.pool = scope.pool, .count = keys["count"].whole(1, limits::kCount)};
    if (!verb) return std::nullopt;
    if (isStepOnly(*verb) && scope.depth == 0) {
        keys["do"].fail(
            fmt::format(R"({} is a step of a task; put it in a task's "steps")", nameOf(*verb)));
        return std::nullopt;
    }
    call.verb = *verb;
    scope.repeats *= static_cast<double>(call.count.value_or(1));
    if (call.count && scope.repeats > limits::kCount) {
        keys["count"].fail(
            fmt::format("with the counts around it, this repeats past the limit of {}",
                        countText(limits::kCount, "time")));
        scope.repeats = 1;
    }
    if (handsOverTask(*verb))
        readTask(keys, call, scope, false);
    else
        readArguments(keys, call);
    return call;
}

std::optional<Call> CallReader::readSourceCall(Object& keys, Verb defaultVerb, double arrivals,
                                               bool loggedDuration) {
    const auto verb = readVerb(keys["do"], defaultVerb);
    if (!verb) return std::nullopt;
    if (!handsOverTask(*verb))
        return keys["do"].expected("a call that hands over a task, such as execute or submit");
    Call call{.verb = *verb};
    readTask(keys, call, {.repeats = arrivals}, loggedDuration);
    return call;
}

void CallReader::readArguments(Object& keys, Call& call) {
    const Verb verb = call.verb;
    if (couldStopTasks(verb)) noteStopper();
    if (!isStepOnly(verb)) call.pool = keys["pool"].oneOf(*poolNames_, "pool").value_or(call.pool);
    if (namesTask(verb)) call.task = keys.required("task", R"("job")").name().value_or("");
    if (verb == Verb::Get) call.timeout = keys["timeout"].time();
    if (verb == Verb::AwaitTermination) call.timeout = keys.required("timeout", R"("10s")").time();
    if (verb == Verb::Cancel) call.interrupt = keys["interrupt"].flag().value_or(false);
    if (verb == Verb::Sleep || verb == Verb::Compute)
        call.duration = readDistribution(keys.required("duration", R"("10ms")"));
    if (verb == Verb::Sleep) call.interruptible = keys["interruptible"].flag().value_or(true);
    if (verb == Verb::Acquire || verb == Verb::Release)
        call.resource =
            keys.required("resource", R"("db")").oneOf(*resourceNames_, "resource").value_or(0);
    readValue(keys, call);
}

void CallReader::readTask(Object& keys, Call& call, Scope scope, bool loggedDuration) {
    const Field poolField = keys["pool"];
    const auto pool = poolField ? poolField.oneOf(*poolNames_, "pool") : scope.pool;
    call.pool = scope.pool = pool.value_or(scope.pool);
    call.priority = keys["priority"].size(kAnyInt).value_or(0);
    call.throws = readThrows(keys["throws"]);
    call.hasSteps = !loggedDuration && keys["steps"];
    if (call.hasSteps) {
        readSteps(keys["steps"], call, scope);
    } else {
        if (!loggedDuration) call.duration = readDistribution(keys["duration"]);
        call.interruptible = keys["interruptible"].flag().value_or(true);
    }
    if (call.verb < Verb::Schedule) return;
    readSchedule(keys, call);
    if (pool && (*pools_)[*pool].kind != PoolKind::Scheduled)
        keys["do"].fail(
            fmt::format(R"({} needs a pool with "kind": "scheduled", and {} is not one)",
                        nameOf(call.verb), inQuotes((*pools_)[*pool].name)));
}

void CallReader::readSteps(const Field& field, Call& task, Scope scope) {
    if (++scope.depth > limits::kStepDepth)
        return field.fail(
            fmt::format("steps are nested past the limit of {} levels", limits::kStepDepth));
    const std::vector<Field> steps = field.items("a list of steps, in brackets", limits::kCalls);
    calls_ += steps.size();
    if (calls_ > limits::kCalls)
        return field.fail("the file is past the limit of " + countText(limits::kCalls, "call"));
    TaskIds ids;
    task.steps.reserve(steps.size());
    for (const Field& step : steps)
        task.steps.push_back(readStep(step, task.steps.size(), ids, scope));
}

void CallReader::readSchedule(Object& keys, Call& call) {
    // Java takes a negative delay for none.
    call.delay = std::max<Nanos>(keys["delay"].signedTime().value_or(0), 0);
    if (!isPeriodic(call.verb)) return;
    call.period = keys.required("period", R"("1s")").signedTime().value_or(0);
    call.throwsOnRun = keys["throwsOnRun"].whole(1, limits::kCount).value_or(0);
    if (!couldStopItself(call)) steadyPeriodicTasks_.push_back(keys["do"]);
}

void CallReader::reportEndlessTasks() const {
    if (hasStopper_) return;
    for (const Field& verb : steadyPeriodicTasks_)
        verb.fail(
            R"(nothing ever stops this periodic task; give the scenario an end, as in "until": "60s")");
}

}  // namespace poolscope::sim::input
