#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

#include "sim/scenario/scenario.hpp"

/// The keys that each kind of object may have. A test holds the schema and the manual to them.
namespace poolscope::sim::input {

template <class... Texts>
constexpr auto words(Texts... texts) {
    return std::array<std::string_view, sizeof...(Texts)>{texts...};
}

/// All that the verbs of these classes take between them.
template <class... Classes>
constexpr CallKeys keysOf(Classes... classes) {
    CallKeys keys = 0;
    for (const VerbInfo& verb : kVerbs)
        if (((verb.verbClass == classes) || ...)) keys |= verb.required | verb.optional;
    return keys;
}

/// `own`, and then the names of a call's keys.
template <CallKeys Keys, class... Texts>
constexpr auto callKeysAfter(Texts... own) {
    std::array<std::string_view, sizeof...(Texts) + std::popcount(Keys)> names{own...};
    std::size_t size = sizeof...(Texts);
    for (std::size_t bit = 0; bit < key::kNames.size(); ++bit)
        if ((Keys >> bit & 1) != 0) names[size++] = key::kNames[bit];
    return names;
}

constexpr std::string_view keyName(CallKeys one) { return key::kNames[std::countr_zero(one)]; }

inline constexpr auto kScenarioKeys =
    words("$schema", "version", "name", "description", "seed", "pool", "pools", "timeline",
          "sources", "machine", "resources", "dependencies", "windows", "warmUp", "until", "expect",
          "spring", "load", "assumes");

inline constexpr auto kQueueKeys = words("type", "capacity", "fair");

inline constexpr CallKeys kKeysOutsideTasks =
    keysOf(VerbClass::Submits, VerbClass::Invokes, VerbClass::OnTask, VerbClass::OnPool);
inline constexpr auto kEntryKeys =
    callKeysAfter<kKeysOutsideTasks>("at", "caller", "do", "count", "every");
inline constexpr auto kStepKeys =
    callKeysAfter<kKeysOutsideTasks | keysOf(VerbClass::Step)>("do", "count", "catch");
inline constexpr CallKeys kKeysOfInvoked = key::kOfTask & ~key::kPool;
inline constexpr auto kInvokedKeys = callKeysAfter<kKeysOfInvoked>("count");
inline constexpr auto kSourceKeys = callKeysAfter<keysOf(VerbClass::Submits) & ~key::kId>(
    "name", "do", "from", "to", "count", "rate", "arrivals", "callers", "clients", "thinkTime",
    "file", "at", "speed", "decimalMark", "dateOrder", "format", "pattern", "stamp", "spread",
    "where", "route", "skipBadRows", "failureRate", "timeout", "cancelOnTimeout", "retry");

inline constexpr auto kResourceKeys = words("permits", "timeout", "lock");
inline constexpr auto kDependencyKeys =
    words("latency", "failureRate", "outages", "capacity", "contention");
inline constexpr auto kOutageKeys = words("from", "to", "latency", "failureRate");
inline constexpr auto kDrawnKeys = words("latency", "fails");

inline constexpr auto kDistributionNames =
    words("exponential", "uniform", "lognormal", "choice", "percentiles");
inline constexpr auto kDistributionKeys =
    words("dist", "mean", "stddev", "min", "max", "p50", "p99", "values", "weights");
inline constexpr auto kColumnKeys = words("column", "unit");
inline constexpr auto kRetryKeys = words("attempts", "backoff", "factor", "jitter");
inline constexpr auto kMachineKeys = words("threadStartTime", "wakeUpTime", "cpus", "maxThreads");
inline constexpr auto kWindowKeys = words("from", "to");

/// The name of a source that has none: "source", "source2", ...
inline std::string defaultSourceName(std::size_t index) {
    return index == 0 ? "source" : "source" + std::to_string(index + 1);
}

/// The id of a timeline entry or a step that has none: "t1", "t2", ...
inline std::string defaultTaskId(std::size_t index) { return "t" + std::to_string(index + 1); }

/// The same for one of the steps or tasks of `outer`. A task's steps start afresh. What is inside
/// any other call is named after the id that this would have: "t3.1", "t3.2", ...
inline std::string defaultNestedId(const Call& outer, const std::string& id, std::size_t index) {
    return handsOverTask(outer.verb) ? defaultTaskId(index) : id + "." + std::to_string(index + 1);
}

}  // namespace poolscope::sim::input
