#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "model/executors/fork_join/events.hpp"
#include "model/executors/virtual/events.hpp"
#include "model/pool/events.hpp"
#include "model/pool/pool_stats.hpp"
#include "sim/events/task_record.hpp"
#include "sim/events/waits.hpp"
#include "sim/scenario/scenario.hpp"

/// What the replay reports, beside the pools' own events.
namespace poolscope::event {

/// A task comes into being: its call is about to be made, or its request has arrived.
struct TaskDue {
    const sim::TaskRecord* task;
};

/// A thread begins a call.
struct CallBegin {
    const sim::Call* call;
    const sim::TaskRecord* task;  ///< The task that it hands over or names, if there is one.
};

/// The drained task ids are the result of shutdownNow.
using CallResult =
    std::variant<std::monostate, bool, int, std::span<const std::string>, const PoolStats*>;

struct Return {
    const sim::Call* call;
    const sim::TaskRecord* task;  ///< Null also if `call->task` names no known task.
    CallResult result;
    std::string_view error;  ///< The simple name of Java's exception, or empty.
};

struct TaskStart {
    const sim::TaskRecord* task;
};

struct TaskEnd {
    const sim::TaskRecord* task;
    sim::Fate outcome;
};

/// The task's fate is final. Each task has exactly one, at the end of the run if not before.
struct Settle {
    const sim::TaskRecord* task;
    sim::Fate fate;
};

/// The task's future was cancelled. The task may still be queued or running.
struct Cancel {
    const sim::TaskRecord* task;
};

/// The beforeExecute or afterExecute hook throws, which ends the worker.
struct HookThrew {
    const sim::TaskRecord* task;
    sim::Throws hook;
};

struct WorkerStart {};

struct WorkerExit {
    bool abrupt;
};

struct Terminated {};

enum class PermitAction : std::uint8_t {
    Waits,
    Acquires,
    Releases,
    Leaks,     ///< In place of a release: the permit stays taken for ever.
    Reenters,  ///< A thread takes a lock that it holds already,
    Exits,     ///< and lets go of one hold, but still has the lock.
};

struct Permit {
    const sim::TaskRecord* task;
    std::size_t resource;
    PermitAction action;
};

enum class Answer : std::uint8_t { Succeeded, TimedOut, Failed, Rejected, Unanswered };

inline constexpr std::size_t kAnswerCount = 5;

/// A source's client learns how one attempt went. Unanswered is reported at the end of the run.
struct Response {
    const sim::TaskRecord* task;
    Answer answer;
    bool retries;    ///< It will try again, so the request is not over.
    Nanos firstDue;  ///< When the request's first attempt was due.
};

}  // namespace poolscope::event

namespace poolscope::sim {

using ThreadPoolEvents =
    std::variant<event::CoreTest, event::Enqueue, event::Handoff, event::OfferRefused,
                 event::Recheck, event::WorkerAdded, event::WorkerRefused, event::Reject,
                 event::Discard, event::Block, event::Fetch, event::Dequeue,
                 event::KeepAliveTimeout, event::FetchInterrupted, event::Retire, event::Interrupt,
                 event::StateChange, event::Configure>;

using ApplicationEvents =
    std::variant<event::TaskDue, event::CallBegin, event::Return, event::TaskStart, event::TaskEnd,
                 event::Settle, event::Cancel, event::HookThrew, event::WorkerStart,
                 event::WorkerExit, event::Terminated, event::Permit, event::Response,
                 event::WaitBegin, event::WaitEnd, event::ComputeBegin, event::ComputeEnd,
                 event::Served>;

/// One variant with the alternatives of several.
template <class Only, class... Others>
struct Joined {
    using Type = Only;
};

template <class... First, class... Second, class... Others>
struct Joined<std::variant<First...>, std::variant<Second...>, Others...>
    : Joined<std::variant<First..., Second...>, Others...> {};

/// A kind of executor adds a variant of its own events here. Each has a `kName` for the trace, and
/// a `describe(auto& out)` that calls out.task(label), and out.number, flag, word (ours) or text
/// (the user's) with a key and a value.
using Event = Joined<ThreadPoolEvents, ApplicationEvents, std::variant<event::ConnectionRefused>,
                     event::ForkJoinEvents, event::CarrierEvents>::Type;

/// When, on which thread and in which pool an event happened.
struct Stamp {
    Nanos time;
    std::string_view thread;
    std::size_t pool;  ///< An index into Scenario::pools.
};

/// Receives every event of a run, in order. All that an event points to is valid only during the
/// call, except the scenario. on() runs on a fiber's small stack: keep to about 8 KiB.
class Listener {
public:
    virtual ~Listener() = default;
    virtual void on(const Stamp& stamp, const Event& event) = 0;

    /// The run is over, and every task has settled.
    virtual void finish(Nanos /*end*/) {}
};

}  // namespace poolscope::sim
