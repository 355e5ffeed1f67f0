#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/runtime/time.hpp"
#include "sim/scenario/distribution.hpp"
#include "sim/scenario/log/log_replay.hpp"
#include "sim/scenario/pool_spec.hpp"
#include "sim/scenario/verbs.hpp"

/// A scenario as plain data: valid, with every default filled in and every pool and resource
/// resolved to its index. docs/scenario.md gives the meaning of each key.
namespace poolscope::sim {

enum class Throws : std::uint8_t { Never, AtEnd, BeforeHook, AfterHook };

/// How a dependency answers one call.
struct RemoteAnswer {
    Nanos latency = 0;
    bool fails = false;
};

/// A timeline entry's call, a task's step, or what a source does at each arrival. Its verb says
/// which members apply.
struct Call {
    Verb verb = Verb::Execute;
    std::size_t pool = 0;  ///< For a step that has none, its task's.
    /// It repeats, and its tasks are numbered. Not in a source.
    std::optional<std::int64_t> count;
    bool catches = false;  ///< A step's error does not make its task throw.

    // The task that is submitted, or the work of a step.
    std::string id;  ///< Without parent and number. In a source, the source's name.
    Distribution duration;
    bool interruptible = true;
    bool hasSteps = false;    ///< It runs `steps`, even none, and not one sleep of `duration`.
    bool managed = false;     ///< These two also hold for its steps, but not for tasks that
    bool pinned = false;      ///< those submit.
    std::vector<Call> steps;  ///< For invokeAll and invokeAny, the `tasks`: each a submit.
    int priority = 0;
    Throws throws = Throws::Never;
    std::int64_t throwsOnRun = 0;
    Nanos delay = 0;
    Nanos period = 0;

    // The arguments of the other calls.
    std::string task;
    std::optional<Nanos> timeout;
    bool interrupt = false;
    std::int64_t value = 0;  ///< A size, a count, nanoseconds, or 0 and 1. It may be negative.
    Rejection rejection = Rejection::Abort;
    std::size_t resource = 0;
    std::size_t dependency = 0;
    /// If given, in place of draws: the dependency's answer as a rule, and then in each outage.
    std::vector<RemoteAnswer> drawn;
    std::optional<Distribution> latency;  ///< In place of the dependency's, but not of an outage's.
    double leakRate = 0;                  ///< The chance that its permit never comes back.
};

struct TimelineEntry {
    Nanos at = 0;
    Nanos every = 0;
    std::string caller = "main";
    Call call;
};

enum class Arrivals : std::uint8_t { Poisson, Uniform };

struct RatePoint {
    Nanos at = 0;  ///< On the run's clock.
    double perSecond = 0;
};

struct OpenLoop {
    /// At least one point, in order of time, joined by straight lines; two at one time are a jump.
    /// The first rate holds before the first point, and the last one after the last.
    std::vector<RatePoint> rate;
    Arrivals arrivals = Arrivals::Poisson;
};

struct ClosedLoop {
    int clients = 1;
    Distribution thinkTime;
};

struct Retry {
    int attempts = 1;   ///< In all.
    Nanos backoff = 0;  ///< Before the first retry.
    double factor = 1;  ///< Each later backoff is this many times the one before.
    double jitter = 0;  ///< Up to this share of a backoff, 0 to 1, is taken off at random.
};

struct Source {
    std::string name;
    Call call;
    std::variant<OpenLoop, ClosedLoop, LogReplay> form;
    Nanos from = 0;
    Nanos to = kForever;  ///< No request is first due at or after it.
    std::optional<std::int64_t> count;
    int callers = kUnlimited;  ///< Not for a closed loop.
    double failureRate = 0;
    std::optional<Nanos> timeout;  ///< For each attempt, from when it is due.
    bool cancelOnTimeout = false;  ///< The call's verb then gives a future.
    Retry retry;
};

struct Machine {
    Nanos threadStartTime = 0;
    Nanos wakeUpTime = 0;
    int cpus = kUnlimited;
    int maxThreads = kUnlimited;
};

struct Resource {
    std::string name;
    int permits = 1;
    std::optional<Nanos> timeout{};  ///< For each wait, unless the step has its own.
    bool lock = false;  ///< It has one permit, which the thread that holds it may take again.
};

/// A stretch in which a dependency behaves otherwise: `from` is in it and `to` is not.
struct Outage {
    Nanos from = 0;
    Nanos to = kForever;
    Distribution latency;
    double failureRate = 0;
    bool keepsLatency = false;  ///< It gives none: `latency` is the usual one, or the call's own.
};

/// A remote service.
struct Dependency {
    std::string name;
    Distribution latency;
    double failureRate = 0;
    std::vector<Outage> outages;  ///< In file order. None overlap.
    int capacity = kUnlimited;    ///< The calls that it serves at once at full speed.
    double contention = 0;        ///< The share of work that each call past the capacity adds.
};

/// A named stretch of time with metrics of its own: `from` is in it and `to` is not.
struct Window {
    std::string name;
    Nanos from = 0;
    Nanos to = kForever;
};

enum class Relation : std::uint8_t { Equal, NotEqual, Less, AtMost, Greater, AtLeast };

/// One comparison. A list in `expect` gives several with the same metric.
struct Expectation {
    std::string metric;  ///< A name from metricNames(), or `findings.ID`.
    Relation relation = Relation::Equal;
    double bound = 0;  ///< In the metric's own unit: milliseconds, or 0.001 for 0.1%.
    std::string text;  ///< For people: "<= 200ms", "= 1".
};

struct SpringOrigin;

struct Scenario {
    std::string file;  ///< Where it came from, for messages.
    std::string name;  ///< The file's stem if it gives none.
    std::string description;
    std::uint64_t seed = 1;
    std::vector<PoolSpec> pools;  ///< At least one. The first is the default.
    std::vector<TimelineEntry> timeline;
    std::vector<Source> sources;
    Machine machine;
    std::vector<Resource> resources;
    std::vector<Dependency> dependencies;
    std::vector<Window> windows;
    Nanos warmUp = 0;
    std::optional<Nanos> until;
    std::vector<Expectation> expect;
    std::vector<std::string> notes;  ///< Warnings from reading its files, for the report.
    std::shared_ptr<const SpringOrigin> spring;  ///< Where its "spring" key found each setting.
    double load = 1;  ///< What `sources` have already been multiplied by. See withLoad().
    std::vector<std::string> assumes;  ///< Sentences to repeat with every verdict.
    bool goalIsChosen = false;         ///< By diagnose: `expect` is not the user's. No file has it.
};

}  // namespace poolscope::sim
