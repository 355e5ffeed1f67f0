#include "sim/replay/machine/stage.hpp"

#include <algorithm>
#include <utility>

#include "sim/scenario/pool_traits.hpp"
#include "sim/scenario/walk.hpp"

namespace poolscope::sim {
namespace {

// A fiber's stack must hold the pool's frames, a listener's, and an exception's unwinding; and
// under callerRuns one more set of the pool's for each level of nested steps.
constexpr std::size_t kBaseStackBytes = std::size_t{28} << 10;
constexpr std::size_t kStackBytesForEachLevel = std::size_t{4} << 10;

#if defined(POOLSCOPE_ASAN) || !defined(__OPTIMIZE__)
constexpr std::size_t kFrameGrowth = 8;
#else
constexpr std::size_t kFrameGrowth = 1;
#endif

std::size_t levelsOnOneStack(const Scenario& scenario) {
    constexpr std::size_t kMostNestedTasks = 32;  // That a ForkJoinPool's worker runs in its joins.
    const auto levels = static_cast<std::size_t>(stepDepth(scenario));
    const bool nests = std::any_of(scenario.pools.begin(), scenario.pools.end(),
                                   [](const PoolSpec& pool) { return traitsOf(pool).nestsTasks; });
    return nests ? (kMostNestedTasks + 1) * levels : levels;
}

SchedulerSettings schedulerSettings(const Scenario& scenario, Chooser* chooser) {
    const std::size_t levels = levelsOnOneStack(scenario);
    return {.workerStartTime = scenario.machine.threadStartTime,
            .wakeUpTime = scenario.machine.wakeUpTime,
            .mostWorkers = static_cast<std::size_t>(scenario.machine.maxThreads),
            .stackBytes = (kBaseStackBytes + levels * kStackBytesForEachLevel) * kFrameGrowth,
            .chooser = chooser};
}

}  // namespace

Stage::Stage(const Scenario& scenario, Chooser* chooser, std::vector<Listener*> listeners)
    : scheduler_(schedulerSettings(scenario, chooser)),
      listening_(!listeners.empty()),
      view_(scenario),
      analysis_(scenario, view_),
      listeners_(std::move(listeners)),
      scenario_(&scenario) {
    for (Listener* listener : listeners_) {
        auto* reader = dynamic_cast<ViewListener*>(listener);
        if (reader == nullptr) continue;
        viewListeners_.push_back(reader);
        followsActivities_ = followsActivities_ || reader->needsActivities();
        reader->watch(view_);
        reader->tick(0);
    }
    scheduler_.setTicker([this](Nanos time) { return tick(time); });
}

Stage::~Stage() = default;

void Stage::run() {
    scheduler_.run(scenario_->until.value_or(kForever));
    view_.finish(now());
}

Nanos Stage::tick(Nanos time) {
    Nanos next = view_.tick(time);
    for (ViewListener* reader : viewListeners_) next = std::min(next, reader->tick(time));
    return next;
}

void Stage::tellListeners(std::size_t pool, const Event& event, const std::string* actor) {
    const Stamp stamp{now(), actor != nullptr ? *actor : scheduler_.self().name(), pool};
    if (followsActivities_) view_.followActivities(stamp, event);
    for (Listener* listener : listeners_) listener->on(stamp, event);
}

void Stage::finishListeners() {
    for (Listener* listener : listeners_) listener->finish(now());
}

}  // namespace poolscope::sim
