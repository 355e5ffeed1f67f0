#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/scenario/read/object.hpp"
#include "sim/scenario/read/task_ids.hpp"
#include "sim/scenario/scenario.hpp"

namespace poolscope::sim::input {

/// For messages: "cancel", "execute with steps".
std::string callName(const Call& call);

/// What calls refer to by name, each in the scenario's order.
struct KnownNames {
    NameIndex pools;
    NameIndex resources;
    NameIndex dependencies;
};

class CallFields;

/// Reads calls wherever they stand: in the timeline, in a task's steps and in sources.
class CallReader {
public:
    /// The scenario has its pools and dependencies already.
    CallReader(const Scenario& scenario, const KnownNames& names)
        : scenario_(&scenario), names_(&names) {}

    /// `ids` gets the ids of the timeline's tasks.
    std::vector<TimelineEntry> readTimeline(const Field& field, TaskIds& ids);

    /// What a source does at each arrival, but for its id. Nothing if its `do` is wrong.
    /// With `loggedDuration`, the `duration` key is left to the caller.
    std::optional<Call> readSourceCall(Object& keys, Verb defaultVerb, double arrivals,
                                       bool loggedDuration);

    /// For a scenario with no `until`: faults each periodic task that nothing could ever stop.
    void reportEndlessTasks() const;

    /// Notes that tasks may be stopped from outside.
    void noteStopper() { hasStopper_ = true; }

private:
    /// What a call takes from those around it.
    struct Scope {
        TaskIds* ids = nullptr;  ///< Those of the list that it is in.
        std::string usualId{};
        std::size_t pool = 0;
        int depth = 0;       ///< 0 outside any task.
        double repeats = 1;  ///< The product of the counts so far.
    };

    TimelineEntry readEntry(const Field& field, const Scope& scope);
    Call readCall(Object& keys, Scope scope);
    void readKeys(CallFields& fields, Call& call, Scope scope);
    void readArguments(CallFields& fields, Call& call) const;
    void readSteps(const Field& field, Call& call, Scope scope);
    void readInvoked(const Field& field, Call& call, Scope scope);
    std::vector<Field> nestedCalls(const Field& field, std::string_view what, Scope& scope);
    void checkPool(CallFields& fields, const Call& call) const;

    const Scenario* scenario_;
    const KnownNames* names_;
    std::size_t calls_ = 0;
    std::vector<Field> steadyPeriodicTasks_;  ///< Those that never stop by themselves.
    bool hasStopper_ = false;
};

}  // namespace poolscope::sim::input
