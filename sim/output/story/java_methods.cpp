#include "sim/output/story/java_methods.hpp"

#include "sim/output/is_any_of.hpp"
#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {
namespace {

/// For the events that more than one method reports.
std::string_view methodByCause(const Event& event) {
    using namespace event;
    if (const auto* refused = std::get_if<OfferRefused>(&event))
        return refused->cause == OfferRefusal::NotRunning ? "execute" : "offer";
    if (const auto* dequeue = std::get_if<Dequeue>(&event)) {
        if (dequeue->cause == DequeueCause::TakenBack) return "remove";
        if (dequeue->cause == DequeueCause::Drained) return "drainQueue";
        return dequeue->cause == DequeueCause::Taken ? "getTask" : "";
    }
    if (const auto* retire = std::get_if<Retire>(&event))
        return retire->cause == RetireCause::Threw ? kProcessWorkerExit : "getTask";
    if (const auto* interrupt = std::get_if<Interrupt>(&event)) {
        if (interrupt->cause == InterruptCause::Cancel) return {};
        return interrupt->cause == InterruptCause::Stop ? "interruptWorkers"
                                                        : "interruptIdleWorkers";
    }
    if (const auto* change = std::get_if<StateChange>(&event))
        return change->to < RunState::Tidying ? "advanceRunState" : "tryTerminate";
    return {};
}

}  // namespace

std::string_view javaMethodOf(const RunView& view, const Stamp& stamp, const Event& event) {
    using namespace event;
    if (!traitsOf(view.pool(stamp.pool).spec).isThreadPool) return {};
    if (isAnyOf<CoreTest, Recheck>(event)) return "execute";
    if (isAnyOf<WorkerAdded, WorkerRefused>(event)) return "addWorker";
    if (isAnyOf<Fetch, KeepAliveTimeout, FetchInterrupted>(event)) return "getTask";
    if (isAnyOf<TaskStart, TaskEnd>(event)) return taskOf(event)->ranOnCaller ? "" : "runWorker";
    if (std::holds_alternative<Reject>(event)) return "reject";
    if (isAnyOf<Enqueue, Handoff>(event)) {
        // A caller that waits for room does so in a handler of the user's.
        const auto stack = view.activities().of(stamp.thread);
        return !stack.empty() && stack.back().kind == Activity::Kind::Wait ? "" : "offer";
    }
    return methodByCause(event);
}

}  // namespace poolscope::sim
