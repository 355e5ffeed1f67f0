#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "sim/analysis/analysis.hpp"
#include "sim/engine/scheduler.hpp"
#include "sim/events/event.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Where a run takes place: its clock and threads, and the one stream that its events go to.
class Stage {
public:
    Stage(const Scenario& scenario, Chooser* chooser, std::vector<Listener*> listeners);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

    [[nodiscard]] const Scenario& scenario() const { return *scenario_; }
    Scheduler& scheduler() { return scheduler_; }
    [[nodiscard]] const RunView& view() const { return view_; }
    Analysis& analysis() { return analysis_; }
    [[nodiscard]] Nanos now() const { return scheduler_.now(); }

    /// Runs until nothing can happen, or to the scenario's end. The view's totals are then final.
    void run();

    /// Reports an event of the running thread, or else of `actor`. What the view and the analysis
    /// do with it is inlined too: a task has a dozen events, and most need a few instructions.
    template <class E>
    [[gnu::always_inline, gnu::flatten]] void emit(std::size_t pool, const E& event,
                                                   const std::string* actor = nullptr) {
        view_.on(now(), scheduler_.self(), pool, event);
        analysis_.on(now(), pool, event);
        if (listening_) tellListeners(pool, event, actor);
    }

    void finishListeners();

private:
    Nanos tick(Nanos time);
    [[gnu::cold]] void tellListeners(std::size_t pool, const Event& event,
                                     const std::string* actor);

    Scheduler scheduler_;
    bool listening_;
    bool followsActivities_ = false;
    RunView view_;
    Analysis analysis_;
    std::vector<Listener*> listeners_;
    std::vector<ViewListener*> viewListeners_;
    const Scenario* scenario_;
};

}  // namespace poolscope::sim
