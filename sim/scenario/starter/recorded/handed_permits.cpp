#include "sim/scenario/starter/recorded/handed_permits.hpp"

#include <algorithm>

namespace poolscope::sim::input {
namespace {

/// Fewer of a semaphore's permits than this part may be lost on a rare path, or to a full
/// recording.
constexpr double kRarelyUnreleased = 0.1;

struct PermitFates {
    double taken = 0;
    double handed = 0;
    double unreleased = 0;  ///< And not handed over.
};

/// The indexes of its steps that acquire a permit for good, in order.
std::vector<std::size_t> unreleasedHolds(const Recording& recording, const RecordedTask& task,
                                         std::vector<PermitFates>& fates) {
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < task.steps.size(); ++at) {
        const RecordedStep& step = task.steps[at];
        if (step.takes() &&
            recording.resources[step.subject].kind == RecordedResource::Kind::Semaphore) {
            open.push_back(at);
            ++fates[step.subject].taken;
        }
        if (step.kind != RecordedStep::Kind::Release) continue;
        const auto hold = std::find_if(open.rbegin(), open.rend(), [&](std::size_t each) {
            return task.steps[each].subject == step.subject;
        });
        if (hold != open.rend()) open.erase(hold.base() - 1);
    }
    return open;
}

void moveHoldsOf(const Recording& recording, RecordedRequest& request, RecordedTask& task,
                 std::vector<PermitFates>& fates) {
    const std::vector<std::size_t> holds = unreleasedHolds(recording, task, fates);
    for (auto at = holds.rbegin(); at != holds.rend(); ++at) {
        const auto hold = task.steps.begin() + static_cast<std::ptrdiff_t>(*at);
        const auto submit = std::find_if(hold, task.steps.end(), [](const RecordedStep& step) {
            return step.kind == RecordedStep::Kind::Submit;
        });
        if (submit == task.steps.end()) {
            ++fates[hold->subject].unreleased;
            continue;
        }
        ++fates[hold->subject].handed;
        RecordedTask& child = request.tasks[submit->subject];
        child.steps.insert(child.steps.begin(),
                           {RecordedStep::Kind::Hold, hold->subject, child.started});
        // A release of nothing makes no step, and keeps the wait from passing for a pause.
        hold->kind = RecordedStep::Kind::Release;
    }
}

}  // namespace

std::vector<std::string> moveHandedPermits(Recording& recording) {
    std::vector<PermitFates> fates(recording.resources.size());
    for (RecordedWork& work : recording.work) {
        // Children first, so that none passes on what it was given.
        for (RecordedRequest& request : work.sample)
            for (auto task = request.tasks.rbegin(); task != request.tasks.rend(); ++task)
                moveHoldsOf(recording, request, *task, fates);
    }
    std::vector<std::string> assumes;
    for (std::size_t at = 0; at < fates.size(); ++at) {
        RecordedResource& semaphore = recording.resources[at];
        const double rare = kRarelyUnreleased * fates[at].taken;
        if (fates[at].unreleased > rare) semaphore.permits.reset();
        if (fates[at].handed > rare && semaphore.permits && !semaphore.many)
            assumes.push_back("The task that acquires " + semaphore.name +
                              " does not release it, so the next task that it submits is taken to "
                              "hold the permit.");
    }
    return assumes;
}

}  // namespace poolscope::sim::input
