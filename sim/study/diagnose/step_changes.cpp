#include "sim/study/diagnose/step_changes.hpp"

#include <algorithm>

#include "sim/analysis/holders.hpp"
#include "sim/scenario/read/keys.hpp"
#include "sim/scenario/write/write_call.hpp"

namespace poolscope::sim {
namespace {

using Steps = std::vector<Call>;
/// Gives what is to stand in a step's place, or nothing to leave it.
using Rewrite = std::function<std::optional<Steps>(const Call& step)>;

constexpr std::size_t kMostChangedTasks = 24;

bool isPlainUse(const Call& step) { return step.verb == Verb::Use && !step.count && !step.catches; }

Steps bodyOf(const Call& use) {
    if (use.hasSteps) return use.steps;
    Call sleep{.verb = Verb::Sleep, .pool = use.pool};
    sleep.duration = use.duration;
    sleep.interruptible = use.interruptible;
    return {sleep};
}

/// The same `use` around other steps.
Call around(Call use, Steps body) {
    const Call* sleep =
        body.size() == 1 && body.front().verb == Verb::Sleep ? body.data() : nullptr;
    const bool isSimple =
        sleep != nullptr && !sleep->count && !sleep->catches && !sleep->managed && !sleep->pinned;
    use.hasSteps = !isSimple;
    use.duration = isSimple ? sleep->duration : Distribution();
    use.interruptible = !isSimple || sleep->interruptible;
    use.steps = isSimple ? Steps() : std::move(body);
    return use;
}

/// Writes each `acquire` as a `use` of the steps up to its `release`, or to the end of the task,
/// where that takes in no half of another hold.
void nestHolds(Steps& steps, bool endsTask) {
    for (std::size_t at = steps.size(); at-- > 0;) {
        const Call acquire = steps[at];
        if (acquire.verb != Verb::Acquire || acquire.count || acquire.catches) continue;
        const auto first = steps.begin() + static_cast<std::ptrdiff_t>(at);
        const auto release = std::find_if(first + 1, steps.end(), [](const Call& step) {
            return step.verb == Verb::Release || step.verb == Verb::Acquire;
        });
        const bool isReleased = release != steps.end();
        if (isReleased ? release->verb != Verb::Release || release->resource != acquire.resource
                       : !endsTask)
            continue;
        Call use = around(acquire, {first + 1, release});
        use.verb = Verb::Use;
        *first = std::move(use);
        steps.erase(first + 1, isReleased ? release + 1 : release);
    }
}

/// The innermost steps first. Returns whether any changed.
bool rewriteIn(Call& call, const Rewrite& rewrite) {
    if (!invokesTasks(call.verb)) nestHolds(call.steps, handsOverTask(call.verb));
    bool changed = false;
    Steps steps;
    for (Call& step : call.steps) {
        changed = rewriteIn(step, rewrite) || changed;
        const std::optional<Steps> others = rewrite(step);
        changed = changed || others;
        if (others) steps.insert(steps.end(), others->begin(), others->end());
        if (!others) steps.push_back(step);
    }
    call.steps = std::move(steps);
    return changed;
}

SettingList rewritten(const Scenario& scenario, const Rewrite& rewrite) {
    SettingList settings;
    for (const KeyedCall& each : keyedCalls(scenario)) {
        if (each.parent != nullptr || !handsOverTask(each.call->verb)) continue;
        Call task = *each.call;
        if (!rewriteIn(task, rewrite)) continue;
        std::string text;
        input::Members json(text, JsonLayout::Compact);
        json.beginArray();
        for (std::size_t at = 0; at < task.steps.size(); ++at) {
            json.beginObject();
            input::writeCall(json, scenario, task.steps[at], {input::defaultTaskId(at), task.pool});
            json.endObject();
        }
        json.endArray();
        settings.push_back({each.key + ".steps", text});
    }
    return settings.size() > kMostChangedTasks ? SettingList() : settings;
}

/// Computing, or handing over a task, needs no connection. It may well need a lock.
bool needsPermit(const Resource& resource, const Steps& steps) {
    return std::any_of(steps.begin(), steps.end(), [&](const Call& step) {
        return resource.permits == 1 || (step.verb != Verb::Compute && !handsOverTask(step.verb));
    });
}

/// Takes the matching steps out of each use of the resource, which goes on after them if it must.
StepChange movedOut(const Scenario& scenario, std::size_t resource,
                    const std::function<bool(const Call&)>& moves) {
    StepChange change;
    change.settings = rewritten(scenario, [&](const Call& step) -> std::optional<Steps> {
        if (!isPlainUse(step) || step.resource != resource ||
            std::none_of(step.steps.begin(), step.steps.end(), moves))
            return std::nullopt;
        Call use = step;
        Steps steps;
        Steps held;
        int holds = 0;
        const auto endHold = [&] {
            if (needsPermit(scenario.resources[resource], held)) {
                held = {around(use, held)};
                use.leakRate = 0;
                ++holds;
            }
            steps.insert(steps.end(), held.begin(), held.end());
            held.clear();
        };
        for (Call inner : step.steps) {
            if (!moves(inner)) {
                held.push_back(std::move(inner));
                continue;
            }
            endHold();
            inner.managed = inner.managed || use.managed;
            steps.push_back(std::move(inner));
        }
        endHold();
        // What it guards is still to be updated, with what the call has brought.
        if (holds == 0) steps.push_back(around(use, {Call{.verb = Verb::Sleep}}));
        change.takesItTwice = change.takesItTwice || holds > 1;
        return steps;
    });
    return change;
}

}  // namespace

StepChange releaseBeforeWaiting(const Scenario& scenario, std::size_t resource) {
    const std::vector<bool> own = ownDependencies(scenario, resource);
    // A resource of one permit may well stand for a lock, and no call needs that.
    const bool isLock = scenario.resources[resource].permits == 1;
    std::string moved;
    const std::function<bool(const Call&)> waits = [&](const Call& step) {
        if (step.verb == Verb::Use)
            return step.resource != resource &&
                   std::any_of(step.steps.begin(), step.steps.end(), waits);
        const bool isRemote = step.verb == Verb::Call && (isLock || !own[step.dependency]);
        if (!isRemote && step.verb != Verb::Get && !invokesTasks(step.verb)) return false;
        if (moved.empty())
            moved = isRemote ? "the call to " + scenario.dependencies[step.dependency].name
                             : "the wait for other tasks";
        return true;
    };
    StepChange change = movedOut(scenario, resource, waits);
    change.moved = moved;
    return change;
}

StepChange takeOneAtATime(const Scenario& scenario, std::size_t resource) {
    return movedOut(scenario, resource, [resource](const Call& step) {
        return step.verb == Verb::Use && step.resource == resource;
    });
}

StepChange takeInOneOrder(const Scenario& scenario, const std::vector<std::size_t>& resources) {
    const auto isAmong = [&](const Call& step) {
        return isPlainUse(step) &&
               std::count(resources.begin(), resources.end(), step.resource) > 0;
    };
    // The inner one is taken first, and kept for as long as the outer.
    Rewrite swap = [&](const Call& outer) -> std::optional<Steps> {
        if (!isAmong(outer)) return std::nullopt;
        Steps steps = outer.steps;
        const auto inner = std::find_if(steps.begin(), steps.end(), [&](const Call& step) {
            return isAmong(step) && step.resource < outer.resource;
        });
        if (inner == steps.end()) return std::nullopt;
        const Call first = *inner;
        const Steps body = bodyOf(first);
        steps.insert(steps.erase(inner), body.begin(), body.end());
        const Call second = around(outer, steps);
        return Steps{around(first, swap(second).value_or(Steps{second}))};
    };
    return {rewritten(scenario, swap)};
}

StepChange guardCalls(Scenario scenario, std::size_t dependency, const std::string& resource) {
    scenario.resources.push_back({resource});
    return {rewritten(scenario, [&](const Call& step) -> std::optional<Steps> {
        if (step.verb != Verb::Call || step.dependency != dependency) return std::nullopt;
        Call use{.verb = Verb::Use, .pool = step.pool};
        use.resource = scenario.resources.size() - 1;
        return Steps{around(use, {step})};
    })};
}

}  // namespace poolscope::sim
