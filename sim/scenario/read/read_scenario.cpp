#include "sim/scenario/read/read_scenario.hpp"

#include <fmt/format.h>

#include "sim/scenario/read/call_reader.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/read_expect.hpp"
#include "sim/scenario/read/read_pool.hpp"
#include "sim/scenario/read/read_service.hpp"
#include "sim/scenario/read/read_source.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/decimal.hpp"
#include "sim/text/quantity.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

/// The rest of a newer file would give only misleading faults.
bool isNewerVersion(const Field& field) {
    const auto number = parseDecimal(field.raw());
    if (number && number->toDouble() > 1) {
        field.fail(
            fmt::format("this scenario is of version {}, and this poolscope reads only version 1; "
                        "install a newer poolscope",
                        shortened(field.raw())));
        return true;
    }
    if (!number || number->toDouble() != 1) field.expected("1");
    return false;
}

std::optional<std::uint64_t> readSeed(const Field& field) {
    const auto number = parseDecimal(field.raw());
    if (number && !number->negative && number->isWhole()) {
        if (number->exponent == 0) return number->digits;
        if (const auto seed = number->times(1)) return *seed;
    }
    return field.expectedNumber("a whole number from 0 to 2^64 - 1");
}

std::optional<double> readLoad(const Field& field) {
    const auto load = parseMultiple(field.raw());
    if (load && *load >= limits::kLeastLoad && *load <= limits::kMostLoad) return load;
    return field.expectedNumber(
        fmt::format(R"(a multiple of the load from {} to {}, such as 3 or "3x")",
                    numberText(limits::kLeastLoad), numberText(limits::kMostLoad)));
}

std::vector<std::string> readAssumptions(const Field& field) {
    std::vector<std::string> sentences;
    for (const Field& item : field.oneOrSeveral(limits::kAssumptions)) {
        if (!item.isString() || trimmed(item.raw()).empty()) item.expected("a sentence in quotes");
        sentences.emplace_back(item.raw());
    }
    return sentences;
}

std::vector<PoolSpec> readNamedPools(const Field& field, int cpus, NameIndex& names) {
    std::vector<PoolSpec> pools;
    if (field.isObject() && field.childCount() == 0) field.fail("expected at least one pool");
    for (const Field& member :
         field.namedMembers("an object that maps names to pools", limits::kPools, names)) {
        pools.push_back(readPool(member, cpus));
        pools.back().name = member.key();
    }
    return pools;
}

/// At least one, even after a fault.
std::vector<PoolSpec> readPools(Object& keys, int cpus, NameIndex& names) {
    const Field several = keys["pools"];
    if (several && keys["pool"])
        blamed(keys["pool"], several).failAtKey(R"(give "pool" or "pools", and not both)");
    std::vector<PoolSpec> pools = readNamedPools(several, cpus, names);
    if (!pools.empty()) return pools;
    const Field only = several ? several.absent() : keys.required("pool", R"({"corePoolSize": 8})");
    pools.push_back(only ? readPool(only, cpus) : PoolSpec{.kind = PoolKind::Scheduled});
    names.add(pools.back().name);
    return pools;
}

Machine readMachine(const Field& field) {
    Object keys(field, kMachineKeys);
    return {keys["threadStartTime"].time().value_or(0), keys["wakeUpTime"].time().value_or(0),
            keys["cpus"].size(1).value_or(kUnlimited),
            keys["maxThreads"].size(0).value_or(kUnlimited)};
}

Window windowBetween(std::string_view name, const Field& from, const Field& to) {
    Window window{std::string(name), from.time().value_or(0), to.time().value_or(kForever)};
    if (window.to <= window.from) blamed(to, from).fail("a window must end after it starts");
    return window;
}

Window readWindow(const Field& field) {
    if (field.isArray() && field.childCount() == 2)
        return windowBetween(field.key(), field.child(0), field.child(1));
    if (!field.isObject()) field.expected(R"(a window such as {"from": "10s", "to": "20s"})");
    Object keys(field.isObject() ? field : field.absent(), kWindowKeys);
    return windowBetween(field.key(), keys["from"], keys["to"]);
}

std::vector<Window> readWindows(const Field& field) {
    std::vector<Window> windows;
    NameIndex names;
    for (const Field& member :
         field.namedMembers("an object that maps names to windows", limits::kWindows, names))
        windows.push_back(readWindow(member));
    return windows;
}

void readSpan(Object& keys, Scenario& scenario) {
    scenario.warmUp = keys["warmUp"].time().value_or(0);
    // After a fault, kForever keeps sources from asking for an end that the file does give.
    if (keys["until"]) scenario.until = keys["until"].time().value_or(kForever);
    if (scenario.warmUp > 0 && scenario.warmUp >= scenario.until.value_or(kForever))
        blamed(keys["warmUp"], keys["until"])
            .fail(R"("warmUp" must end before "until", or nothing is measured)");
}

void readWork(Object& keys, Scenario& scenario, LogCache& logs) {
    KnownNames names;
    scenario.pools = readPools(keys, scenario.machine.cpus, names.pools);
    scenario.resources = readResources(keys["resources"], names.resources);
    scenario.dependencies = readDependencies(keys["dependencies"], names.dependencies);
    CallReader calls(scenario, names);
    TaskIds ids;
    scenario.timeline = calls.readTimeline(keys["timeline"], ids);
    scenario.sources = readSources(keys["sources"],
                                   {calls, logs, ids, scenario.until, scenario.load, keys["load"]});
    if (!scenario.until) calls.reportEndlessTasks();
}

}  // namespace

Scenario readScenario(const Field& root, LogCache& logs) {
    Scenario scenario;
    if (isNewerVersion(root.peek("version"))) return scenario;
    Object keys(root, kScenarioKeys);
    if (keys["$schema"].raw().empty()) keys["$schema"].expected("the address of a schema");
    scenario.name = keys["name"].text().value_or("");
    scenario.description = keys["description"].text().value_or("");
    scenario.seed = readSeed(keys["seed"]).value_or(scenario.seed);
    scenario.machine = readMachine(keys["machine"]);
    scenario.windows = readWindows(keys["windows"]);
    scenario.load = readLoad(keys["load"]).value_or(1);
    scenario.assumes = readAssumptions(keys["assumes"]);
    readSpan(keys, scenario);
    readWork(keys, scenario, logs);
    scenario.expect = readExpectations(keys["expect"], scenario);
    return scenario;
}

}  // namespace poolscope::sim::input
