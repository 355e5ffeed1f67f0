#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/executors/executor_service.hpp"
#include "sim/events/task_record.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/workload/drawn_ahead.hpp"
#include "sim/workload/log_playback.hpp"
#include "sim/workload/random.hpp"
#include "sim/workload/sampler.hpp"

namespace poolscope::sim {

using TaskNames = std::set<std::string, std::less<>>;

/// A Call made ready to run.
struct Plan {
    /// `around` is how the task or the `use` that it is a step of waits.
    explicit Plan(const Call& planned, Blocking around = {});
    Plan(Plan&& other) noexcept;
    ~Plan();

    const Call* call;
    Sampler duration;
    std::optional<Sampler> latency;
    const LogPlayback* logged = nullptr;  ///< If given, it has each request's duration.
    std::vector<Plan> steps;
    TaskNames named;  ///< What its steps give as `task`.
    Nanos fixedDuration = kNotYet;
    std::unique_ptr<DrawnAhead> ahead;  ///< Only in the steps of a source's own task.
    bool onlyTakesTime = false;  ///< It is a step with a duration, and neither repeats nor leaks.
    bool isSimple = false;       ///< It calls, acquires or releases, and neither repeats nor leaks.
    std::size_t place = 0;       ///< Among the steps of which it is one.
    Blocking blocking;
    bool callerPinned;  ///< While it waits to submit this task.

    /// Makes it the call of a source whose request n has the stream `requests.branch(n)`. It must
    /// not move afterwards.
    void drawAhead(const Scenario& scenario, Random requests);

    /// As a step, its duration in that task, or kNotYet if that is yet to be drawn.
    [[nodiscard]] Nanos knownDuration(const TaskRecord& task) const {
        return ahead && task.attempt == 1 ? ahead->of(task.number) : fixedDuration;
    }
    /// The same for a call, which then cannot fail.
    [[nodiscard]] Nanos knownLatency(const TaskRecord& task) const {
        return ahead && task.attempt == 1 ? ahead->of(task.number) : kNotYet;
    }

    /// As a step with that stream, whether the permit that it takes never comes back.
    [[nodiscard]] bool leaks(Random stream) const {
        return call->leakRate > 0 && stream.branch("leak").unit() < call->leakRate;
    }

    [[nodiscard]] std::int64_t repeats() const { return call->count.value_or(1); }
    /// The n of `id#n` for a repeat, counted from 0; or 0 if its tasks are not numbered.
    [[nodiscard]] std::uint32_t numberOf(std::int64_t repeat) const {
        return call->count ? static_cast<std::uint32_t>(repeat + 1) : 0;
    }
    /// The same for one of its `tasks`. A call that repeats numbers them on.
    [[nodiscard]] std::uint32_t numberOfInvoked(const Plan& task, std::int64_t ownRepeat,
                                                std::int64_t repeat) const {
        return call->count ? numberOf(ownRepeat * task.repeats() + repeat) : task.numberOf(repeat);
    }
};

/// Every name that any call gives as `task`. Only tasks with such names need to be remembered.
TaskNames namedTasks(const Scenario& scenario);

/// Whether any pool ever has a policy under which submitting a task can take time.
bool holdsUpCallers(const Scenario& scenario);

bool submitsAfter(const std::vector<TimelineEntry>& timeline, Nanos time);

/// Each task has a random stream of its own, fixed when it arrives. All that it draws comes from
/// that, so it is the same task whatever the pool does to it.
struct TaskDraw {
    Random stream;
    Nanos duration = 0;  ///< Unless it has steps.
};

/// `request` is the task's number, if it is a source's.
TaskDraw drawFor(const Plan& plan, Random stream, std::uint32_t request = 0);

}  // namespace poolscope::sim
