#include "sim/output/story/explain.hpp"

#include <utility>

#include "sim/output/story/why/task_follower.hpp"
#include "sim/output/story/why/task_reasons.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/study/explore/token.hpp"

namespace poolscope::sim {
namespace {

Epilogue tellRun(const Replay& play, const Excerpt& excerpt, StoryWriter& writer) {
    Storyteller teller(excerpt, std::nullopt, writer);
    Result result = play({&teller});
    return {std::move(result), teller.cutAt(), std::nullopt};
}

/// Running twice keeps memory flat: only the first run shows which moments matter.
Epilogue tellTask(const Scenario& scenario, const Replay& play, const Excerpt& excerpt,
                  const std::string& task, StoryWriter& writer) {
    const TaskLife life = followTask(scenario, play, task);
    TaskReasons reasons(scenario, life);
    Storyteller teller(excerpt, life.serial, writer);
    std::vector<Listener*> listeners = reasons.listeners();
    listeners.push_back(&teller);
    Result result = play(std::move(listeners));
    return {std::move(result), teller.cutAt(), reasons.answer()};
}

}  // namespace

Replay replayOf(const Scenario& scenario, std::string_view schedule) {
    return [&scenario, unused = chooserFor(schedule, scenario)](std::vector<Listener*> listeners) {
        std::optional<ScheduleChooser> chooser = unused;
        return simulate(scenario, {.listeners = std::move(listeners),
                                   .chooser = chooser ? &*chooser : nullptr});
    };
}

void explain(const Scenario& scenario, const Replay& play, const Excerpt& excerpt,
             const std::optional<std::string>& task, StoryWriter& writer) {
    writer.finish(task ? tellTask(scenario, play, excerpt, *task, writer)
                       : tellRun(play, excerpt, writer));
}

}  // namespace poolscope::sim
