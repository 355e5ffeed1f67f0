#include "sim/study/explore/trial.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/replay/simulate.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/workload/random.hpp"

namespace poolscope::sim {
namespace {

/// Notes another chooser's choices, and each task's fate.
class Witness final : public Chooser, public Listener {
public:
    Witness(const Scenario& scenario, Chooser& chooser, Trial& trial)
        : scenario_(&scenario), chooser_(&chooser), trial_(&trial) {}

    std::size_t choose(const Crossroads& crossroads) override {
        if (trial_->path.size() == limits::kExploredChoices)
            refuse(countText(limits::kExploredChoices, "choice") + " of thread");
        const std::size_t choice = chooser_->choose(crossroads);
        trial_->path.push_back({crossroads.candidates[choice], static_cast<std::uint32_t>(choice),
                                static_cast<std::uint32_t>(crossroads.candidates.size()),
                                crossroads.preempts});
        return choice;
    }

    void on(const Stamp& /*stamp*/, const Event& event) override {
        if (const auto* due = std::get_if<event::TaskDue>(&event);
            due != nullptr && due->task->serial == limits::kExploredTasks)
            refuse(countText(limits::kExploredTasks, "task"));
        if (const auto* settle = std::get_if<event::Settle>(&event))
            trial_->tasks.push_back(
                {taskId(*settle->task), settle->fate, settle->task->ranOnCaller});
    }

private:
    [[noreturn]] void refuse(const std::string& amount) const {
        throw LimitError(
            fmt::format("{}: one run has more than {}, which is the limit for explore. A race "
                        "needs only a few tasks: cut the scenario down to the moment in question.",
                        scenario_->file, amount));
    }

    const Scenario* scenario_;
    Chooser* chooser_;
    Trial* trial_;
};

}  // namespace

Trial playTrial(const Scenario& scenario, Chooser& chooser) {
    Trial trial;
    Witness witness(scenario, chooser, trial);
    trial.result =
        simulate(scenario, {.listeners = {&witness}, .checkInvariants = true, .chooser = &witness});
    std::sort(trial.tasks.begin(), trial.tasks.end());
    Random hash(0);
    for (const TaskOutcome& task : trial.tasks)
        hash = hash.branch(task.id).branch(static_cast<std::uint64_t>(task.fate) * 2 +
                                           (task.ranOnCaller ? 1 : 0));
    trial.outcome = hash.next();
    return trial;
}

}  // namespace poolscope::sim
