#include "sim/scenario/read/read_service.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/read_distribution.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {
namespace {

Resource readResource(const Field& field) {
    const std::string name(field.key());
    if (!field.isObject()) return {name, field.size(1).value_or(1)};
    Object keys(field, kResourceKeys);
    const Field lock = keys["lock"];
    // A "lock" that could not be read must not cause a second fault.
    const bool isLock = lock && lock.flag().value_or(true);
    const Field permits = isLock ? keys["permits"] : keys.required("permits", "10");
    Resource resource{name, permits.size(1).value_or(1), keys["timeout"].time(), isLock};
    if (isLock && resource.permits > 1)
        blamed(permits, lock).fail(R"(a lock has one permit; remove "permits", or "lock")");
    return resource;
}

/// What it does not give stays as it is outside outages.
Outage readOutage(const Field& field, const Dependency& usual) {
    Object keys(field, kOutageKeys);
    Outage outage{keys["from"].time().value_or(0), keys["to"].time().value_or(kForever),
                  keys["latency"] ? readDistribution(keys["latency"]) : usual.latency,
                  keys["failureRate"].share().value_or(usual.failureRate), !keys["latency"]};
    if (outage.to <= outage.from)
        blamed(keys["to"], keys["from"]).fail("an outage must end after it starts");
    if (field.isObject() && !keys["failureRate"]) keys.required("latency", R"("5s")");
    return outage;
}

void checkOverlap(const Field& field, const Outage& outage, const std::vector<Outage>& earlier) {
    const auto other = std::find_if(earlier.begin(), earlier.end(), [&](const Outage& one) {
        return std::max(one.from, outage.from) < std::min(one.to, outage.to);
    });
    if (other == earlier.end()) return;
    field.fail(fmt::format(
        R"(this outage overlaps the one that begins at {}; give each a "to" that is no later than the next "from")",
        timeText(other->from)));
}

Dependency readDependency(const Field& field) {
    Object keys(field, kDependencyKeys);
    Dependency dependency{std::string(field.key()),
                          readDistribution(keys.required("latency", R"("20ms")")),
                          keys["failureRate"].share().value_or(0)};
    dependency.capacity = keys["capacity"].size(1).value_or(kUnlimited);
    dependency.contention = keys["contention"].share().value_or(0);
    if (dependency.contention > 0 && !keys["capacity"])
        keys["contention"].fail(
            R"(contention begins past a capacity; add one, as in "capacity": 8)");
    for (const Field& item :
         keys["outages"].items("a list of outages, in brackets", limits::kOutages)) {
        const std::size_t faults = item.faults().size();
        Outage outage = readOutage(item, dependency);
        // A time that could not be read must not cause a second fault.
        if (item.faults().size() > faults) outage.to = outage.from;
        checkOverlap(item, outage, dependency.outages);
        dependency.outages.push_back(std::move(outage));
    }
    return dependency;
}

}  // namespace

std::vector<Resource> readResources(const Field& field, NameIndex& names) {
    std::vector<Resource> resources;
    for (const Field& member :
         field.namedMembers("an object that maps names to permits", limits::kResources, names))
        resources.push_back(readResource(member));
    return resources;
}

std::vector<Dependency> readDependencies(const Field& field, NameIndex& names) {
    std::vector<Dependency> dependencies;
    for (const Field& member :
         field.namedMembers("an object that maps names to dependencies", limits::kResources, names))
        dependencies.push_back(readDependency(member));
    return dependencies;
}

std::vector<RemoteAnswer> readDrawn(const Field& field, const Dependency& dependency) {
    std::vector<RemoteAnswer> answers;
    for (const Field& item : field.items("a list of answers, in brackets", limits::kOutages + 1)) {
        Object keys(item, kDrawnKeys);
        answers.push_back({keys.required("latency", R"("20ms")").time().value_or(0),
                           keys["fails"].flag().value_or(false)});
    }
    if (field.isArray() && answers.size() != dependency.outages.size() + 1)
        field.fail(fmt::format("expected one answer, and one more for each outage of {}: {} in all",
                               inQuotes(dependency.name), dependency.outages.size() + 1));
    return answers;
}

}  // namespace poolscope::sim::input
