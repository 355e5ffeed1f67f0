#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/analysis/bounds.hpp"
#include "sim/analysis/cause.hpp"
#include "sim/scenario/metric_names.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim {

struct Metric {
    MetricName name;
    std::optional<double> value;  ///< Empty for a statistic of no samples.
};

enum class Severity : std::uint8_t {
    Problem,  ///< It cost tasks or real time.
    Note,     ///< A trap that did no harm in this run.
};

constexpr std::string_view nameOf(Severity severity) {
    return severity == Severity::Problem ? "problem" : "note";
}

/// A thread waits for ever, which fails a study unless `expect` names the finding.
constexpr bool isHang(FindingId id) {
    return id == FindingId::Deadlock || id == FindingId::WaitsOnLostTask;
}

/// Something that went wrong in this run, or could. The texts hold users' names unescaped.
struct Finding {
    FindingId id = FindingId::Deadlock;
    std::string message;
    std::string hint;
    std::string subject{};  ///< A pool, resource, source or dependency, or "machine".
    Severity severity = Severity::Problem;
    std::optional<Nanos> since{};  ///< About when the trouble began, if that is known.
    std::optional<Cause> cause{};  ///< What it reports, if an experiment could take that away.
    bool isEffect = false;         ///< It seems only to follow from another finding.
};

/// The part of the tasks that may be rejected or cut short, with no word from the user.
inline constexpr double kMostCutShort = 0.01;

/// Why a run is not healthy, whatever its bounds say.
struct Objection {
    enum class Kind : std::uint8_t {
        Stuck,
        Leak,
        Backlog,
        LostWork,
        Problem,  ///< Any finding that is one, where the user has set no goal.
    };

    Kind kind = Kind::Problem;
    std::string subject;
    std::string message;  ///< A clause: "the backlog of pool mail grows ...".
    std::optional<FindingId> finding{};
};

struct Verdict {
    Expectation expectation;
    Unit unit = Unit::Count;
    std::optional<double> actual;  ///< The metric's value.
    bool passed = false;
    /// The value that decided: `actual`, unless work was stuck, cut short or merely in flight. It
    /// is infinite if it falls on a task that its client's timeout cut short.
    std::optional<double> judged = actual;
    std::string reason{};  ///< A sentence, if `actual` alone would have decided otherwise.
    Bound about{};
};

/// Where the time of some tasks went after the warm-up, in nanoseconds summed over the tasks. Waits
/// that were still open at the end are included.
struct TimeSpent {
    double queued = 0;   ///< Due but not started: in the queue, or behind a blocked caller.
    double outside = 0;  ///< Waiting for a connector to accept them.
    double working = 0;  ///< Running, and in none of the waits below.
    double cpus = 0;     ///< What computing took beyond its own work, for want of CPUs.
    double carrier = 0;  ///< Ready to run on a virtual thread, with no carrier free.
    std::vector<double> resources{};     ///< Waiting for a permit of each.
    std::vector<double> dependencies{};  ///< In calls to each, but for `sharing`.
    std::vector<double> tasks{};         ///< Waiting for tasks of each pool.
    std::vector<double> room{};          ///< Waiting for room in each pool.
    /// What calls to each dependency took beyond their own latency, for want of its capacity.
    std::vector<double> sharing{};

    void add(const TimeSpent& other);
    [[nodiscard]] double total() const;

    /// What they spent neither working nor in a dependency's own latency.
    [[nodiscard]] double lost() const;
    /// What they spent on a thread.
    [[nodiscard]] double running() const { return total() - queued - outside; }
};

/// One of the waits in a TimeSpent, whose lists may be short.
inline double entryOrZero(const std::vector<double>& waits, std::size_t index) {
    return index < waits.size() ? waits[index] : 0;
}

struct TimeAccounts {
    std::vector<TimeSpent> pools;
    TimeSpent requests;  ///< The sources' own tasks. Their children count as a wait for `tasks`.
    std::vector<TimeSpent> origins;  ///< See origin.hpp.
    /// For each resource and then each origin, the time for which its tasks held permits.
    std::vector<std::vector<double>> held;

    /// In all pools.
    [[nodiscard]] double lost() const;
};

/// How many of something were wanted at once, after the warm-up.
struct Demand {
    double mean = 0;
    std::int64_t peak = 0;
};

struct Demands {
    std::vector<Demand> threads;  ///< For each pool, the busy ones.
    std::vector<Demand> permits;  ///< For each resource, those in use.
    std::vector<Demand> calls;    ///< For each dependency.
    Demand cpus;
};

/// One pool during one slice of the run.
struct Slice {
    std::int64_t peakThreads = 0;
    std::int64_t peakQueue = 0;
};

/// The workers that left one pool for one cause.
struct Retirements {
    std::int64_t count = 0;
    Nanos first = 0;
    Nanos last = 0;
};

/// The whole run, from 0 to Result::end, in at most 256 slices of equal length.
struct Overview {
    Nanos sliceLength = 1;
    std::vector<std::vector<Slice>> pools;
    std::vector<std::vector<Retirements>> retirements;  ///< For each pool, by event::RetireCause.
};

/// The calls of one kind that ended with one kind of exception.
struct CallError {
    Verb verb = Verb::Execute;
    std::string error;
    std::int64_t count = 0;
    Nanos first = 0;
    Nanos last = 0;
};

struct Result {
    std::string name;
    std::uint64_t seed = 1;
    Nanos end = 0;                  ///< `until`, or else the time of the last event.
    bool quiet = false;             ///< Nothing more could have happened.
    std::int64_t overdue = 0;       ///< Requests still open at the end, and not merely in flight.
    std::vector<Metric> metrics;    ///< In the order of metricNames().
    std::vector<Finding> findings;  ///< Problems before notes, and causes before effects.
    std::vector<Verdict> verdicts;  ///< One for each of Scenario::expect.
    std::vector<Objection> objections;    ///< See health.hpp.
    std::vector<std::string> violations;  ///< Broken invariants, if they were checked.
    std::vector<CallError> callErrors;
    TimeAccounts timeSpent;
    Demands demand;
    Overview overview;

    /// The value of a metric or of `findings.ID`. An unknown name throws std::out_of_range.
    [[nodiscard]] std::optional<double> value(std::string_view metric) const;

    [[nodiscard]] bool hasProblem() const;

    /// Every expectation and invariant held.
    [[nodiscard]] bool passed() const;

    /// The one judgement: it passed, and nothing speaks against it.
    [[nodiscard]] bool isHealthy() const { return passed() && objections.empty(); }
};

/// Whether `actual` meets the expectation. No value meets none.
bool holds(const Expectation& expectation, std::optional<double> actual);

}  // namespace poolscope::sim
