#pragma once

#include <array>
#include <string_view>
#include <variant>

#include "sim/events/event.hpp"
#include "sim/scenario/names.hpp"

/// How outputs spell events and their enumerations. Each table is in the order of its type.
namespace poolscope::sim {

/// The names of the first events of the variant. Each later one has its own `kName`.
inline constexpr auto kFirstEventNames = std::to_array<std::string_view>({"core_test",
                                                                          "enqueue",
                                                                          "handoff",
                                                                          "offer_refused",
                                                                          "recheck",
                                                                          "worker_added",
                                                                          "worker_refused",
                                                                          "reject",
                                                                          "discard",
                                                                          "block",
                                                                          "fetch",
                                                                          "dequeue",
                                                                          "keep_alive_timeout",
                                                                          "fetch_interrupted",
                                                                          "retire",
                                                                          "interrupt",
                                                                          "state",
                                                                          "configure",
                                                                          "task_due",
                                                                          "call",
                                                                          "return",
                                                                          "task_start",
                                                                          "task_end",
                                                                          "settle",
                                                                          "cancel",
                                                                          "hook_threw",
                                                                          "worker_start",
                                                                          "worker_exit",
                                                                          "terminated",
                                                                          "permit",
                                                                          "response"});

template <class E>
constexpr std::string_view eventName(std::size_t index) {
    if constexpr (requires { E::kName; }) return E::kName;
    return kFirstEventNames.at(index);
}

template <class... Events>
constexpr auto eventNames(const std::variant<Events...>* /*list*/) {
    std::size_t index = 0;
    return std::array{eventName<Events>(index++)...};
}

inline constexpr auto kEventNames = eventNames(static_cast<const Event*>(nullptr));
inline constexpr std::array<std::string_view, 9> kFateNames{"completed", "failed",    "interrupted",
                                                            "rejected",  "discarded", "cancelled",
                                                            "drained",   "removed",   "unfinished"};
inline constexpr std::array<std::string_view, 5> kRunStateNames{"RUNNING", "SHUTDOWN", "STOP",
                                                                "TIDYING", "TERMINATED"};
inline constexpr std::array<std::string_view, 4> kOfferRefusalNames{"not_running", "full",
                                                                    "no_taker", "prefers_thread"};
inline constexpr std::array<std::string_view, 3> kRecheckResultNames{"stays", "taken_back",
                                                                     "rescue"};
inline constexpr std::array<std::string_view, 9> kWorkerReasonNames{
    "core", "extra", "rescue", "replacement", "prestart", "resize", "signal", "spare", "per_task"};
inline constexpr std::array<std::string_view, 5> kWorkerRefusalNames{
    "at_limit", "shut_down", "too_late", "no_thread", "out_of_threads"};
inline constexpr std::array<std::string_view, 6> kDequeueCauseNames{
    "taken", "oldest", "removed", "taken_back", "cancelled", "drained"};
inline constexpr std::array<std::string_view, 6> kRetireCauseNames{
    "keep_alive", "above_maximum", "shutdown", "stop", "threw", "task_done"};
inline constexpr std::array<std::string_view, 5> kInterruptCauseNames{
    "shutdown", "stop", "reconfigure", "termination", "cancel"};
inline constexpr std::array<std::string_view, 6> kPermitActionNames{"waits", "acquires", "releases",
                                                                    "leaks", "reenters", "exits"};
inline constexpr std::array<std::string_view, 5> kAnswerNames{"succeeded", "timed_out", "failed",
                                                              "rejected", "unanswered"};
inline constexpr std::array<std::string_view, 7> kWaitReasonNames{
    "task", "room", "permit", "dependency", "connection", "carrier", "termination"};
inline constexpr std::array<std::string_view, 4> kWaitOutcomeNames{"done", "timed_out",
                                                                   "interrupted", "failed"};

constexpr std::string_view nameOf(const Event& event) { return kEventNames[event.index()]; }
constexpr std::string_view nameOf(Fate value) { return nameIn(kFateNames, value); }
constexpr std::string_view nameOf(RunState value) { return nameIn(kRunStateNames, value); }
constexpr std::string_view nameOf(event::OfferRefusal value) {
    return nameIn(kOfferRefusalNames, value);
}
constexpr std::string_view nameOf(event::RecheckResult value) {
    return nameIn(kRecheckResultNames, value);
}
constexpr std::string_view nameOf(event::WorkerReason value) {
    return nameIn(kWorkerReasonNames, value);
}
constexpr std::string_view nameOf(event::WorkerRefusal value) {
    return nameIn(kWorkerRefusalNames, value);
}
constexpr std::string_view nameOf(event::DequeueCause value) {
    return nameIn(kDequeueCauseNames, value);
}
constexpr std::string_view nameOf(event::RetireCause value) {
    return nameIn(kRetireCauseNames, value);
}
constexpr std::string_view nameOf(event::InterruptCause value) {
    return nameIn(kInterruptCauseNames, value);
}
constexpr std::string_view nameOf(event::PermitAction value) {
    return nameIn(kPermitActionNames, value);
}
constexpr std::string_view nameOf(event::Answer value) { return nameIn(kAnswerNames, value); }
constexpr std::string_view nameOf(event::WaitReason value) {
    return nameIn(kWaitReasonNames, value);
}
constexpr std::string_view nameOf(event::WaitOutcome value) {
    return nameIn(kWaitOutcomeNames, value);
}

}  // namespace poolscope::sim
