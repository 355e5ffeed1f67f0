#include "sim/scenario/starter/recorded/awaited.hpp"

#include <algorithm>

namespace poolscope::sim::input {
namespace {

/// A task wakes its waiter a little before it ends. A shorter wait has hardly blocked.
constexpr Nanos kWakeSlack = kMillisecond;
/// A wait that outlasts its tasks by more than this, and by half its length, was for more.
constexpr Nanos kLongestWakeUp = 5 * kMillisecond;
/// The search is quadratic, so a task's later waits count as one.
constexpr std::size_t kMostWaitsToldApart = 64;

/// When it had done its work. Its waiter may then have kept it from the CPU.
Nanos doneAt(const RecordedTask& task) {
    if (task.steps.empty()) return std::min(task.ended, task.started + task.cpu);
    const RecordedStep& last = task.steps.back();
    return std::min(task.ended, last.at + last.took + task.cpu - last.cpu);
}

class AwaitFinder {
public:
    explicit AwaitFinder(const RecordedRequest& request) : tasks_(&request.tasks) {
        found_.tasks.resize(tasks_->size());
        found_.unfollowed.resize(tasks_->size());
    }

    AwaitedTasks find() {
        for (std::uint32_t i = 0; i < tasks_->size(); ++i)
            for (const RecordedStep& step : task(i).steps)
                if (step.kind == RecordedStep::Kind::Submit && task(step.subject).parent == i)
                    found_.tasks[step.subject].hasSubmitStep = true;
        // Children first: what a task waits for itself is not its ancestors' to wait for.
        for (auto i = static_cast<std::uint32_t>(tasks_->size()); i-- > 0;) findFor(i);
        return std::move(found_);
    }

private:
    [[nodiscard]] const RecordedTask& task(std::uint32_t index) const { return (*tasks_)[index]; }

    void findFor(std::uint32_t waiter) {
        const std::vector<RecordedStep>& steps = task(waiter).steps;
        found_.unfollowed[waiter].resize(steps.size());
        std::size_t searches = 0;
        std::size_t last = 0;
        for (std::size_t i = 0; i < steps.size(); ++i) {
            const RecordedStep& wait = steps[i];
            if (wait.kind != RecordedStep::Kind::Wait) continue;
            last = std::max(last, i);
            while (last + 1 < steps.size() && steps[last + 1].kind == wait.kind) ++last;
            if (wait.subject != kNothingRecorded) {
                if (isOpenTo(waiter, wait.subject)) claim(waiter, last, wait.subject);
            } else if (searches++ < kMostWaitsToldApart || i == last) {
                found_.unfollowed[waiter][i] = claimFinished(waiter, last, wait);
            }
        }
    }

    [[nodiscard]] bool isOpenTo(std::uint32_t waiter, std::uint32_t child) const {
        const std::uint32_t parent = task(child).parent;
        return found_.tasks[child].waiter == kNothingRecorded &&
               (parent == waiter || found_.tasks[parent].waiter == waiter);
    }

    /// Gives what is left of the wait.
    Nanos claimFinished(std::uint32_t waiter, std::size_t step, const RecordedStep& wait) {
        const Nanos end = wait.at + wait.took;
        std::vector<std::uint32_t> claimed;
        Nanos lastDone = 0;
        for (std::uint32_t child = waiter + 1; child < tasks_->size(); ++child) {
            if (!isOpenTo(waiter, child) || task(child).submitted > end ||
                doneAt(task(child)) > end + kWakeSlack)
                continue;
            claim(waiter, step, child);
            claimed.push_back(child);
            lastDone = std::max(lastDone, doneAt(task(child)));
        }
        if (claimed.empty()) return wait.took;
        const Nanos left = end - std::max(lastDone, wait.at);
        if (left <= std::max(kLongestWakeUp, wait.took / 2)) return 0;
        if (lastDone < wait.at)
            for (const std::uint32_t child : claimed) found_.tasks[child].waiter = kNothingRecorded;
        return left;
    }

    void claim(std::uint32_t waiter, std::size_t step, std::uint32_t child) {
        Awaited& awaited = found_.tasks[child];
        const RecordedTask& own = task(child);
        awaited.waiter = waiter;
        awaited.step = step;
        awaited.wave = 0;
        if (!awaited.hasSubmitStep) {
            // Some other thread set it off, such as java.net.http's when a response came.
            for (std::uint32_t other = waiter + 1; other < child; ++other)
                if (found_.tasks[other].waiter == waiter && found_.tasks[other].step == step &&
                    task(other).submitted < own.submitted &&
                    doneAt(task(other)) <= own.submitted + kWakeSlack &&
                    (found_.tasks[other].hasSubmitStep || task(other).pool != own.pool))
                    awaited.wave = std::max(awaited.wave, found_.tasks[other].wave + 1);
        } else if (own.parent != waiter && found_.tasks[own.parent].step == step) {
            const RecordedTask& parent = task(own.parent);
            const bool follows = own.submitted - parent.started > doneAt(parent) - own.submitted;
            awaited.wave = found_.tasks[own.parent].wave + (follows ? 1 : 0);
        }
    }

    const std::vector<RecordedTask>* tasks_;
    AwaitedTasks found_;
};

}  // namespace

AwaitedTasks findAwaited(const RecordedRequest& request) { return AwaitFinder(request).find(); }

}  // namespace poolscope::sim::input
