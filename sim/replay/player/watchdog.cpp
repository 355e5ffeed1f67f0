#include "sim/replay/player/watchdog.hpp"

#include <fmt/format.h>

#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

void Watchdog::noteIdleWakeUp() {
    stage_->scheduler().countEvent();
    if (++idleWakeUps_ <= limits::kIdleWakeUps) return;
    throw LimitError(
        fmt::format("by {} idle workers have woken {} times with no task to start, which is the "
                    "limit. A scheduled pool's last worker wakes at every keepAliveTime until its "
                    "task is due: set corePoolSize above 0, or a longer keepAliveTime.",
                    timeText(stage_->now()), countText(limits::kIdleWakeUps)));
}

void Watchdog::noteRepeat(const TaskRecord& task) {
    const Scenario& scenario = stage_->scenario();
    if (++repeats_ > limits::kPeriodicRuns) {
        throw LimitError(
            fmt::format("by {} periodic tasks such as {} have run {} times, which is the limit. "
                        "Lengthen the period, or shorten `until`.",
                        timeText(stage_->now()), taskId(task), countText(limits::kPeriodicRuns)));
    }
    if (scenario.until || task.call->throwsOnRun > 0) return;
    unattendedRuns_ = stage_->scheduler().hasTurns() ? 0 : unattendedRuns_ + 1;
    if (unattendedRuns_ <= limits::kUnattendedPeriodicRuns) return;
    throw InputError(fmt::format(
        "{}: the periodic task {} never stops, so the run would never end. Add \"until\", as in "
        "\"until\": \"10s\", or cancel the task or shut its pool down.",
        scenario.file, taskId(task)));
}

}  // namespace poolscope::sim
