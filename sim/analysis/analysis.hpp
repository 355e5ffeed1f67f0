#pragma once

#include <cstddef>

#include "sim/analysis/call_errors.hpp"
#include "sim/analysis/findings/end_state.hpp"
#include "sim/analysis/findings/symptoms.hpp"
#include "sim/analysis/metrics/task_meter.hpp"
#include "sim/analysis/metrics/wait_meter.hpp"
#include "sim/analysis/result.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Turns a run's events into its Result. Every run has one, so unlike a Listener it takes each
/// event by its own type: what it ignores costs nothing.
class Analysis {
public:
    /// `view` has taken in each event before this does.
    Analysis(const Scenario& scenario, const RunView& view)
        : tasks_(scenario),
          waits_(scenario),
          symptoms_(scenario, view),
          scenario_(&scenario),
          view_(&view) {}

    [[gnu::always_inline]] void on(Nanos now, std::size_t pool, const auto& event) {
        tasks_.on(now, event);
        waits_.on(now, event);
        symptoms_.on(now, pool, event);
        if constexpr (requires { event.error; }) {
            if (!event.error.empty())
                countCallError(result_.callErrors, now, event.call->verb, event.error);
        }
    }

    /// Called once the run has stopped, before its unfinished tasks are settled.
    void inspect(const EndState& end);

    /// Called once they are.
    Result conclude();

private:
    TaskMeter tasks_;
    WaitMeter waits_;
    Symptoms symptoms_;
    const Scenario* scenario_;
    const RunView* view_;
    Result result_;
};

}  // namespace poolscope::sim
