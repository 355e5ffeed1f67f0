#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sim/import/logs/log_format.hpp"
#include "sim/import/settings.hpp"
#include "sim/import/spring/config_files.hpp"
#include "sim/scenario/distribution.hpp"
#include "sim/scenario/verbs.hpp"

/// A plain description of a service, from which every form of `init` writes its scenario. Things
/// refer to each other by name.
namespace poolscope::sim::input {

/// How long something takes, in nanoseconds. It is written to three digits, as a lognormal with
/// this mean and standard deviation, or as one time if it hardly varies.
struct DraftTime {
    double mean = 0;
    double stddev = 0;
    std::optional<Distribution> shape;  ///< If given, it is written instead, unless sources merge.

    static DraftTime of(std::span<const Nanos> samples);
};

/// A step as docs/scenario.md has it. What is empty is left out.
struct DraftStep {
    Verb verb = Verb::Sleep;
    std::string subject;  ///< Its resource, its dependency, or the id of the task that it concerns.
    std::optional<DraftTime> time;  ///< Its duration, or the latency of a call.
    std::vector<DraftStep> steps;   ///< For invokeAll and invokeAny, the tasks: each a submit.
    std::string pool;
    std::int64_t count = 1;
    std::optional<Nanos> timeout;
    bool managed = false;
    bool pinned = false;
};

struct DraftSource {
    std::string name = "requests";
    std::string pool;  ///< Empty for the default one.

    double rate = 0;      ///< Per second. Of a log, it only shows how common the source is.
    bool evenly = false;  ///< As from a timer, and not at random.
    std::optional<int> callers;

    std::string log;  ///< If there is none, requests come at the rate.
    LogFormat format;
    std::string route;  ///< Its part of the log, or empty for all.
    double speed = 1;

    /// A single sleep is written as the source's duration. With none, the log has the durations.
    std::vector<DraftStep> steps;
};

/// A periodic task, which does not grow with the load and is no request.
struct DraftJob {
    std::string name;
    std::string pool;
    Nanos period = 0;
    bool fixedDelay = false;
    std::vector<DraftStep> steps;
};

struct DraftDependency {
    std::string name;
    DraftTime latency;
    std::optional<int> capacity;
    double contention = 0;
};

/// A scenario as people would write it: it refers to their files, and spells out the usual keys.
struct Draft {
    std::string description;
    std::optional<SpringRequest> spring;  ///< Pools and resources here then go on top of its own.
    std::vector<PoolSettings> pools;
    std::vector<ResourceSettings> resources;
    std::vector<DraftDependency> dependencies;
    std::optional<int> cpus;
    std::vector<DraftSource> sources;
    std::vector<DraftJob> jobs;
    Nanos length = 0;  ///< Of the sources that have a rate.
    std::vector<std::pair<std::string, std::string>> expect;
    std::vector<std::string> assumes;  ///< Whole sentences: few, and short.
};

std::string writeDraft(const Draft& draft);

/// Whether they are written as a "duration".
bool isOneSleep(const std::vector<DraftStep>& steps);

/// To three significant digits, and to whole microseconds. What is above 0 stays so.
Nanos roundedTime(double nanoseconds);

}  // namespace poolscope::sim::input
