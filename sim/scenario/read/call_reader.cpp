#include "sim/scenario/read/call_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/read/call_fields.hpp"
#include "sim/scenario/read/java_names.hpp"
#include "sim/scenario/read/read_distribution.hpp"
#include "sim/scenario/read/read_service.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

constexpr int kAnyInt = std::numeric_limits<int>::min();

std::optional<Verb> readVerb(const Field& field, Verb defaultVerb) {
    return field ? field.choice<Verb>(kVerbNames, "call") : defaultVerb;
}

Throws readThrows(const Field& field) {
    constexpr auto kWhen = words("false", "true", "before", "after");
    const auto index = indexOfWord(field.raw(), kWhen);
    if (!index) field.expected(R"(true, false, "before" or "after")");
    return static_cast<Throws>(index.value_or(0));
}

void readValue(CallFields& fields, Call& call) {
    switch (fields.verb().value) {
        case ValueType::None:
            break;
        case ValueType::Size:
            call.value = fields.get(key::kValue, "8").size(kAnyInt).value_or(0);
            break;
        case ValueType::Time:
            call.value = fields.get(key::kValue, R"("30s")").signedTime().value_or(0);
            break;
        case ValueType::Flag:
            call.value = fields.get(key::kValue).flag().value_or(true) ? 1 : 0;
            break;
        case ValueType::Count:
            call.value = fields.get(key::kValue).size(0).value_or(1);
            break;
        case ValueType::Policy:
            call.rejection =
                readRejection(fields.get(key::kValue, R"("callerRuns")")).value_or(call.rejection);
            break;
    }
}

/// Reads `count`, and multiplies `repeats` by it.
std::optional<std::int64_t> readCount(const Field& field, double& repeats) {
    const auto count = field.whole(1, limits::kCount);
    repeats *= static_cast<double>(count.value_or(1));
    if (count && repeats > limits::kCount) {
        field.fail(fmt::format("with the counts around it, this repeats past the limit of {}",
                               countText(limits::kCount, "time")));
        repeats = 1;
    }
    return count;
}

/// `count` is the number of its tasks, if they are numbered.
std::string readId(CallFields& fields, const std::string& usual, std::optional<std::int64_t> count,
                   TaskIds& ids) {
    const Field field = fields.get(key::kId);
    std::string id = field.name().value_or(usual);
    if (const auto taken = ids.add(id, count))
        (field ? field : fields.whole())
            .fail(fmt::format("another task here has the id {}; give this one its own",
                              inQuotes(*taken)));
    return id;
}

void finishCall(Object& keys, const Call& call) {
    const Field verb = keys.field().peek("do");
    keys.finish(callName(call), call.hasSteps ? blamed(verb, keys["steps"]) : verb);
}

bool namesWorker(std::string_view thread, const std::vector<PoolSpec>& pools) {
    const std::size_t dash = thread.find_last_not_of("0123456789");
    return dash < thread.size() - 1 && thread[dash] == '-' &&
           std::any_of(pools.begin(), pools.end(),
                       [&](const PoolSpec& pool) { return pool.name == thread.substr(0, dash); });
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
    for (const Field& entry : entries)
        timeline.push_back(readEntry(entry, {&ids, defaultTaskId(timeline.size())}));
    return timeline;
}

TimelineEntry CallReader::readEntry(const Field& field, const Scope& scope) {
    Object keys(field, kEntryKeys);
    TimelineEntry entry;
    entry.at = keys["at"].time().value_or(0);
    entry.caller = keys["caller"].name().value_or(entry.caller);
    if (namesWorker(entry.caller, scenario_->pools))
        keys["caller"].fail("this is the name of a pool's worker; give the caller another");
    const Field every = keys["every"];
    entry.every = every.time().value_or(0);
    if (!keys["count"])
        every.failAtKey(R"("every" needs a "count" of calls; for endless load, use a source)");
    entry.call = readCall(keys, scope);
    if (entry.every > 0 &&
        entry.call.count.value_or(1) - 1 > (limits::kTime - entry.at) / entry.every)
        every.fail("the last of these calls would be past the limit of 100 years");
    return entry;
}

Call CallReader::readCall(Object& keys, Scope scope) {
    const bool inTask = scope.depth > 0;
    auto verb = readVerb(keys["do"], Verb::Execute);
    if (verb && isStepOnly(*verb) && !inTask) {
        keys["do"].fail(
            fmt::format(R"({} is a step of a task; put it in a task's "steps")", nameOf(*verb)));
        verb.reset();
    }
    CallKeys possible = kKeysOutsideTasks | (inTask ? keysOf(VerbClass::Step) : 0);
    // Only the wait of a task can be managed or pinned.
    if (verb && !inTask && !handsOverTask(*verb)) possible &= ~key::kOfWait;
    CallFields fields(keys, verb, possible);
    Call call{.verb = verb.value_or(Verb::Stats), .count = readCount(keys["count"], scope.repeats)};
    call.catches = inTask && keys["catch"].flag().value_or(false);
    readKeys(fields, call, scope);
    if (handsOverTask(call.verb)) call.id = readId(fields, scope.usualId, call.count, *scope.ids);
    if (verb) finishCall(keys, call);
    return call;
}

std::optional<Call> CallReader::readSourceCall(Object& keys, Verb defaultVerb, double arrivals,
                                               bool loggedDuration) {
    auto verb = readVerb(keys["do"], defaultVerb);
    if (verb && !handsOverTask(*verb))
        verb = keys["do"].expected("a call that submits a task, such as execute or submit");
    const CallKeys logged = loggedDuration ? key::kDuration | key::kSteps : 0;
    CallFields fields(keys, verb, keysOf(VerbClass::Submits) & ~(key::kId | logged));
    Call call{.verb = verb.value_or(defaultVerb)};
    readKeys(fields, call, {.repeats = arrivals});
    return verb ? std::optional(std::move(call)) : std::nullopt;
}

void CallReader::readKeys(CallFields& fields, Call& call, Scope scope) {
    if (fields.verb().stopsTasks) noteStopper();
    const Field poolField = fields.get(key::kPool);
    const auto pool = poolField ? poolField.oneOf(names_->pools, "pool") : scope.pool;
    call.pool = scope.pool = pool.value_or(scope.pool);
    readArguments(fields, call);
    if (const Field steps = fields.get(key::kSteps)) {
        call.hasSteps = true;
        readSteps(steps, call, scope);
    } else {
        call.duration = readDistribution(fields.get(key::kDuration, R"("10ms")"));
        call.interruptible = fields.get(key::kInterruptible).flag().value_or(true);
    }
    if (const Field tasks = fields.get(key::kTasks, R"([{"count": 4, "duration": "5ms"}])"))
        readInvoked(tasks, call, scope);
    if (pool) checkPool(fields, call);
    if (isPeriodic(call.verb) && !couldStopItself(call))
        steadyPeriodicTasks_.push_back(fields.verbField());
}

void CallReader::readArguments(CallFields& fields, Call& call) const {
    call.priority = fields.get(key::kPriority).size(kAnyInt).value_or(0);
    call.throws = readThrows(fields.get(key::kThrows));
    const bool runsOnce = handsOverTask(call.verb) && !isPeriodic(call.verb);
    const Field onRun = fields.get(key::kThrowsOnRun);
    call.throwsOnRun = onRun.whole(1, limits::kCount).value_or(0);
    if (runsOnce && call.throwsOnRun > 1) onRun.fail("only a periodic task runs more than once");
    // Java takes a negative delay for none.
    call.delay = std::max<Nanos>(fields.get(key::kDelay).signedTime().value_or(0), 0);
    call.period = fields.get(key::kPeriod, R"("1s")").signedTime().value_or(0);
    call.task = fields.get(key::kTask, R"("job")").name().value_or("");
    call.timeout = fields.get(key::kTimeout, R"("10s")").time();
    call.interrupt = fields.get(key::kInterrupt).flag().value_or(false);
    call.managed = fields.get(key::kManaged).flag().value_or(false);
    call.pinned = fields.get(key::kPinned).flag().value_or(false);
    call.resource =
        fields.get(key::kResource, R"("db")").oneOf(names_->resources, "resource").value_or(0);
    call.leakRate = fields.get(key::kLeakRate).share().value_or(0);
    const Field drawn = fields.get(key::kDrawn);
    if (const Field latency = fields.get(key::kLatency)) {
        call.latency = readDistribution(latency);
        if (drawn) blamed(latency, drawn).failAtKey(R"(give "latency" or "drawn", and not both)");
    }
    if (const auto dependency = fields.get(key::kDependency, R"("payments")")
                                    .oneOf(names_->dependencies, "dependency")) {
        call.dependency = *dependency;
        call.drawn = readDrawn(drawn, scenario_->dependencies[*dependency]);
    }
    readValue(fields, call);
}

void CallReader::checkPool(CallFields& fields, const Call& call) const {
    const PoolSpec& pool = scenario_->pools[call.pool];
    const VerbInfo& verb = fields.verb();
    const bool hookThrows = call.throws == Throws::BeforeHook || call.throws == Throws::AfterHook;
    if (verb.needs == VerbNeeds::AnyPool && !hookThrows) return;
    const PoolTraits traits = traitsOf(pool);
    if (verb.needs == VerbNeeds::ScheduledPool && !traits.timed)
        fields.verbField().fail(
            fmt::format(R"({} needs a pool with "kind": "scheduled", and {} is not one)", verb.name,
                        inQuotes(pool.name)));
    if (traits.isThreadPool) return;
    const std::string which =
        fmt::format("{} is of the kind {}; remove it", inQuotes(pool.name), nameOf(pool.kind));
    if (verb.needs == VerbNeeds::ThreadPool)
        fields.verbField().fail(
            fmt::format("{} needs a ThreadPoolExecutor, and {}", verb.name, which));
    if (hookThrows)
        fields.get(key::kThrows).fail("only a ThreadPoolExecutor has this hook, and " + which);
}

/// Takes `scope` one level down. Empty past a limit.
std::vector<Field> CallReader::nestedCalls(const Field& field, std::string_view what,
                                           Scope& scope) {
    if (++scope.depth > limits::kStepDepth) {
        field.fail(fmt::format("steps are nested past the limit of {} levels", limits::kStepDepth));
        return {};
    }
    std::vector<Field> items = field.items(what, limits::kCalls);
    calls_ += items.size();
    if (calls_ <= limits::kCalls) return items;
    field.fail("the file is past the limit of " + countText(limits::kCalls, "call"));
    return {};
}

void CallReader::readSteps(const Field& field, Call& call, Scope scope) {
    TaskIds ids;
    scope.ids = &ids;
    const std::string outerId = scope.usualId;
    for (const Field& item : nestedCalls(field, "a list of steps, in brackets", scope)) {
        Object keys(item, kStepKeys);
        scope.usualId = defaultNestedId(call, outerId, call.steps.size());
        call.steps.push_back(readCall(keys, scope));
    }
}

void CallReader::readInvoked(const Field& field, Call& call, Scope scope) {
    if (field.isArray() && field.childCount() == 0)
        field.fail(R"(expected at least one task, as in [{"count": 4, "duration": "5ms"}])");
    for (const Field& item : nestedCalls(field, "a list of tasks, in brackets", scope)) {
        Object keys(item, kInvokedKeys);
        CallFields fields(keys, Verb::Submit, kKeysOfInvoked);
        Scope own = scope;
        Call task{.verb = Verb::Submit, .count = readCount(keys["count"], own.repeats)};
        readKeys(fields, task, own);
        // A call that repeats numbers its tasks on.
        const auto count = call.count ? *call.count * task.count.value_or(1) : task.count;
        task.id = readId(fields, defaultNestedId(call, scope.usualId, call.steps.size()), count,
                         *scope.ids);
        finishCall(keys, task);
        call.steps.push_back(std::move(task));
    }
}

void CallReader::reportEndlessTasks() const {
    if (hasStopper_) return;
    for (const Field& verb : steadyPeriodicTasks_)
        verb.fail(
            R"(nothing ever stops this periodic task; give the scenario an end, as in "until": "60s")");
}

}  // namespace poolscope::sim::input
