#include "sim/output/story/java_methods.hpp"

#include "sim/scenario/pool_traits.hpp"

namespace poolscope::sim {
namespace {

struct JavaMethod {
    using Name = std::string_view;

    bool inHandler;  ///< The caller waits for room, in code of the user's.

    Name operator()(const auto& /*other*/) const { return {}; }
    Name operator()(const event::CoreTest& /*test*/) const { return "execute"; }
    Name operator()(const event::Recheck& /*recheck*/) const { return "execute"; }
    Name operator()(const event::Enqueue& /*enqueue*/) const { return inHandler ? "" : "offer"; }
    Name operator()(const event::Handoff& /*handoff*/) const { return inHandler ? "" : "offer"; }
    Name operator()(const event::OfferRefused& refused) const {
        return refused.cause == event::OfferRefusal::NotRunning ? "execute" : "offer";
    }
    Name operator()(const event::WorkerAdded& /*added*/) const { return "addWorker"; }
    Name operator()(const event::WorkerRefused& /*refused*/) const { return "addWorker"; }
    Name operator()(const event::Reject& /*reject*/) const { return "reject"; }
    Name operator()(const event::Fetch& /*fetch*/) const { return "getTask"; }
    Name operator()(const event::KeepAliveTimeout& /*timeout*/) const { return "getTask"; }
    Name operator()(const event::FetchInterrupted& /*woken*/) const { return "getTask"; }
    Name operator()(const event::TaskStart& start) const {
        return start.task->ranOnCaller ? "" : "runWorker";
    }
    Name operator()(const event::TaskEnd& end) const {
        return end.task->ranOnCaller ? "" : "runWorker";
    }

    Name operator()(const event::Dequeue& dequeue) const {
        if (dequeue.cause == event::DequeueCause::TakenBack) return "remove";
        if (dequeue.cause == event::DequeueCause::Drained) return "drainQueue";
        return dequeue.cause == event::DequeueCause::Taken ? "getTask" : "";
    }

    Name operator()(const event::Retire& retire) const {
        return retire.cause == event::RetireCause::Threw ? kProcessWorkerExit : "getTask";
    }

    Name operator()(const event::Interrupt& interrupt) const {
        if (interrupt.cause == event::InterruptCause::Cancel) return {};
        return interrupt.cause == event::InterruptCause::Stop ? "interruptWorkers"
                                                              : "interruptIdleWorkers";
    }

    Name operator()(const event::StateChange& change) const {
        return change.to < RunState::Tidying ? "advanceRunState" : "tryTerminate";
    }
};

}  // namespace

std::string_view javaMethodOf(const RunView& view, const Stamp& stamp, const Event& event) {
    if (!traitsOf(view.pool(stamp.pool).spec).isThreadPool) return {};
    const auto stack = view.activities().of(stamp.thread);
    return std::visit(JavaMethod{!stack.empty() && stack.back().kind == Activity::Kind::Wait},
                      event);
}

}  // namespace poolscope::sim
