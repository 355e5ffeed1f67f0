#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/engine/sim_thread.hpp"
#include "sim/events/event.hpp"
#include "sim/view/activities.hpp"
#include "sim/view/gauge.hpp"
#include "sim/view/history.hpp"

namespace poolscope::sim {

inline constexpr auto kRetireCauses = static_cast<std::size_t>(event::RetireCause::TaskDone) + 1;

/// The workers that left one pool for one cause.
struct Retired {
    std::int64_t count = 0;
    Nanos first = 0;
    Nanos last = 0;
};

struct PoolView {
    Gauge queue;
    Gauge busy;  ///< Workers that run a task. It rises at each start on a worker.
    Gauge threads;
    Gauge outside;          ///< Requests that wait for its connector.
    Gauge rejections;       ///< It only rises.
    std::int64_t idle = 0;  ///< Workers that wait at the queue. Valid only if isThreadPool.
    std::int64_t arrivals = 0;
    std::int64_t refusals = 0;  ///< By its connector.
    bool nestsTasks = false;
    RunState state = RunState::Running;
    PoolSpec spec;  ///< As its setters have left it.
    std::array<Retired, kRetireCauses> retired{};
};

/// A resource's permits, the machine's CPUs, or a dependency's capacity.
struct CapacityView {
    std::int64_t limit = 0;
    Gauge used;
    Gauge waiting;  ///< Where all share what there is, the number beyond the limit.
    Gauge full;     ///< 1 while none is free.

    /// A permit that passes to a waiter is never free, though the waiter has yet to wake.
    [[gnu::always_inline]] void count(Gauge& which, std::int64_t change, Gauge::Clock clock) {
        which.add(change, clock);
        full.set(used.value() + waiting.value() >= limit ? 1 : 0, clock);
    }

    // Where all share what there is.
    [[gnu::always_inline]] void enter(Gauge::Clock clock) {
        count(used.value() < limit ? used : waiting, 1, clock);
    }
    [[gnu::always_inline]] void leave(Gauge::Clock clock) {
        count(waiting.value() > 0 ? waiting : used, -1, clock);
    }
};

struct ResourceView : CapacityView {
    Gauge leaked;  ///< It only rises. These permits count as `used` too.
};

struct OpenWait : event::Wait {
    Nanos since = 0;
    std::string thread{};
    std::optional<std::size_t> workerOf{};  ///< The thread's pool.
    bool parked = false;  ///< Only another thread or the deadline can end it, and none has yet.
};

/// The state of a run, folded once from its events. Whoever is told of an event finds it applied.
/// What every run needs takes each event by its own type, so the others cost nothing.
class RunView {
public:
    explicit RunView(const Scenario& scenario);
    RunView(const RunView&) = delete;
    RunView& operator=(const RunView&) = delete;

    [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
    [[nodiscard]] const PoolView& pool(std::size_t index) const { return pools_[index]; }
    [[nodiscard]] const ResourceView& resource(std::size_t index) const {
        return resources_[index];
    }
    [[nodiscard]] const CapacityView& cpus() const { return cpus_; }

    /// The calls that a task is waiting for.
    [[nodiscard]] const Gauge& dependency(std::size_t index) const {
        const DependencyView& view = dependencies_[index];
        return view.limit == kUnlimited ? view.used : view.awaited;
    }

    /// The calls that it works on. With a capacity, that includes those that were given up.
    [[nodiscard]] const CapacityView& capacityOf(std::size_t dependency) const {
        return dependencies_[dependency];
    }

    /// The sums over all pools.
    [[nodiscard]] const Gauge& allThreads() const { return several_ ? threads_ : pool(0).threads; }
    [[nodiscard]] const Gauge& allQueued() const { return several_ ? queued_ : pool(0).queue; }

    /// Oldest thread first. A thread that runs other tasks while it waits can have several.
    [[nodiscard]] std::vector<OpenWait> waits() const;

    /// Kept only if a ViewListener needs them.
    [[nodiscard]] const Activities& activities() const { return activities_; }

    // Once the run has stopped. Without `until`, spans end with the last task.
    [[nodiscard]] Nanos elapsed(std::size_t span) const { return history_.elapsed(span); }
    [[nodiscard]] Nanos sliceLength() const { return history_.sliceLength(); }

    // For the Stage.

    template <class E>
    [[gnu::always_inline]] void on(Nanos now, const SimThread& thread, std::size_t pool,
                                   const E& event) {
        apply({{now, horizon_}, thread, pools_[pool]}, event);
    }
    void followActivities(const Stamp& stamp, const Event& event) { activities_.on(stamp, event); }
    Nanos tick(Nanos time) { return history_.tick(time, horizon_); }
    void finish(Nanos end) { history_.finish(end, horizon_); }

private:
    struct At : Gauge::Clock {
        const SimThread& thread;
        PoolView& pool;
    };

    struct DependencyView : CapacityView {
        Gauge awaited;  ///< Kept only if there is a limit.
    };

    /// What one thread waits for. Its vector is reused, so a wait allocates nothing.
    struct Claims {
        struct Wait : event::Wait {
            Nanos since;
        };

        const SimThread* thread = nullptr;
        int runs = 0;  ///< Counted only in a pool that nests them.
        std::vector<Wait> waits;
    };

    static void apply(const At& /*at*/, const auto& /*other*/) {}
    static void apply(const At& at, const event::TaskDue& /*due*/) { ++at.pool.arrivals; }
    static void apply(const At& at, const event::Reject& /*reject*/) {
        at.pool.rejections.add(1, at);
    }
    static void apply(const At& at, const event::ConnectionRefused& /*no*/) { ++at.pool.refusals; }
    static void apply(const At& at, const event::Fetch& /*fetch*/) { ++at.pool.idle; }
    static void apply(const At& at, const event::KeepAliveTimeout& /*end*/) { --at.pool.idle; }
    static void apply(const At& at, const event::FetchInterrupted& /*end*/) { --at.pool.idle; }
    static void apply(const At& at, const event::StateChange& change) { at.pool.state = change.to; }

    static void apply(const At& at, const event::Return& done) {
        if (done.task == nullptr && done.call->verb == Verb::SetRejection && done.error.empty())
            at.pool.spec.rejection = done.call->rejection;
    }

    [[gnu::always_inline]] void apply(const At& at, const event::Enqueue& enqueue) {
        setQueue(at, enqueue.queued);
    }

    [[gnu::always_inline]] void apply(const At& at, const event::Dequeue& dequeue) {
        if (dequeue.cause == event::DequeueCause::Taken) --at.pool.idle;
        setQueue(at, dequeue.queued);
    }

    [[gnu::always_inline]] void apply(const At& at, const event::TaskStart& start) {
        if (!start.task->ranOnCaller) countRun(at, 1);
    }

    [[gnu::always_inline]] void apply(const At& at, const event::TaskEnd& end) {
        if (!end.task->ranOnCaller) countRun(at, -1);
        if (endsWithLastTask_) horizon_ = at.now;
    }

    [[gnu::always_inline]] void apply(const At& at, const event::Permit& permit) {
        ResourceView& resource = resources_[permit.resource];
        if (permit.action == event::PermitAction::Acquires) resource.count(resource.used, 1, at);
        if (permit.action == event::PermitAction::Releases) resource.count(resource.used, -1, at);
        // The thread that leaked a lock can take it, and leak it, again.
        if (permit.action == event::PermitAction::Leaks && resource.leaked.value() < resource.limit)
            resource.leaked.add(1, at);
    }

    [[gnu::always_inline]] void apply(const At& at, const event::ComputeBegin& /*begin*/) {
        cpus_.enter(at);
    }

    [[gnu::always_inline]] void apply(const At& at, const event::ComputeEnd& /*end*/) {
        cpus_.leave(at);
    }

    void apply(const At& at, const event::Served& served) {
        dependencies_[served.dependency].leave(at);
    }

    void apply(const At& at, const event::WorkerAdded& added);
    void apply(const At& at, const event::Retire& retire);
    static void apply(const At& at, const event::Configure& settings);
    void apply(const At& at, const event::WaitBegin& begin);
    void apply(const At& at, const event::WaitEnd& end);

    [[gnu::always_inline]] void setQueue(const At& at, std::size_t queued) {
        const std::int64_t change = static_cast<std::int64_t>(queued) - at.pool.queue.value();
        at.pool.queue.add(change, at);
        if (several_) queued_.add(change, at);
    }

    [[gnu::always_inline]] void countRun(const At& at, int change) {
        if (at.pool.nestsTasks) [[unlikely]]
            return countNestedRun({at.now, at.horizon}, at.thread, at.pool.busy, change);
        at.pool.busy.add(change, at);
    }

    void countNestedRun(Gauge::Clock clock, const SimThread& worker, Gauge& busy, int change);
    Claims& claimsOf(const SimThread& thread);
    void countWaiter(const At& at, const event::Wait& wait, std::int64_t change);

    std::vector<PoolView> pools_;
    Nanos horizon_ = kNotYet;  ///< The latest end of a task, in a run with no `until`.
    bool endsWithLastTask_;
    bool several_;
    Gauge threads_;
    Gauge queued_;
    std::vector<ResourceView> resources_;
    CapacityView cpus_;
    std::vector<DependencyView> dependencies_;
    std::vector<Claims> claims_;  ///< By the thread's slot.
    History history_;
    Activities activities_;
    const Scenario* scenario_;
};

/// A listener that reads the run's view, and so keeps no state of the run for itself.
class ViewListener : public Listener {
public:
    /// Before the first event. The view is valid until finish() has returned.
    virtual void watch(const RunView& view) { view_ = &view; }

    /// The clock is about to show `time`, at first 0. Gives the next time that it must be told of.
    virtual Nanos tick(Nanos /*time*/) { return kForever; }

    [[nodiscard]] virtual bool needsActivities() const { return true; }

protected:
    [[nodiscard]] const RunView& view() const { return *view_; }
    [[nodiscard]] const Activities& activities() const { return view_->activities(); }

private:
    const RunView* view_ = nullptr;
};

}  // namespace poolscope::sim
