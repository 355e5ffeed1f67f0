#include "sim/output/story/why/task_follower.hpp"
#include "sim/analysis/findings/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/output/story/narrator.hpp"
#include "sim/output/story/phrases.hpp"
#include "sim/output/story/why/known_ids.hpp"
#include "sim/replay/source/thread_names.hpp"
#include "sim/support/errors.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {
namespace {

/// A periodic task can meet the same mishap in every run.
constexpr std::size_t kMostRemarks = 8;

/// A step with a count makes that many different calls.
constexpr std::size_t kMostDelays = 12;

constexpr std::string_view kForItsThread = "for its worker's thread to start or wake up";

Nanos lengthOf(const Stretch& stretch) { return stretch.to - stretch.from; }

void add(std::vector<Delay>& delays, const Delay& delay) {
    const auto same = std::find_if(delays.begin(), delays.end(), [&](const Delay& earlier) {
        return earlier.where == delay.where && !delay.unending;
    });
    if (same != delays.end()) {
        same->total += delay.total;
        ++same->times;
        if (delay.total > lengthOf(same->longest)) same->longest = delay.longest;
        return;
    }
    if (delays.size() == kMostDelays) {
        delays.erase(
            std::min_element(delays.begin(), delays.end(),
                             [](const Delay& a, const Delay& b) { return a.total < b.total; }));
    }
    delays.push_back(delay);
}

class TaskFollower final : public ViewListener {
public:
    explicit TaskFollower(std::string id) { life_.id = std::move(id); }

    [[nodiscard]] const TaskLife& life() const { return life_; }
    [[nodiscard]] const KnownIds& knownIds() const { return knownIds_; }

    void on(const Stamp& stamp, const Event& event) override {
        stamp_ = stamp;
        ++events_;
        if (const auto* due = std::get_if<event::TaskDue>(&event)) meet(*due->task);
        if (life_.call == nullptr) return;
        const TaskRecord* task = taskOf(event);
        if (task == nullptr || task->serial != life_.serial) return watchOthers(event);
        std::visit([this](const auto& typed) { this->note(typed); }, event);
    }

private:
    void meet(const TaskRecord& task) {
        std::string id = taskId(task);
        if (id != life_.id) {
            if (life_.call == nullptr) knownIds_.add(task, std::move(id));
        } else if (life_.call != nullptr) {
            ++life_.namesakes;
        } else {
            life_.call = task.call;
            life_.serial = task.serial;
            life_.due = task.due;
            // Until the call is made, the first of a source's callers stands for them all.
            const std::string caller = task.source == kNoSource ? std::string(stamp_.thread)
                                                                : callerName(task.call->id, 1);
            delay_ = Delay{"for its caller to be free to submit it", Contested{.caller = caller}};
        }
    }

    void watchOthers(const Event& event) {
        const auto stack = activities().of(stamp_.thread);
        const auto runsAt = [&](std::size_t fromTop) {
            if (stack.size() <= fromTop) return false;
            const Activity& activity = stack[stack.size() - 1 - fromTop];
            return activity.kind == Activity::Kind::Run && activity.serial == life_.serial;
        };
        if (std::holds_alternative<event::CallBegin>(event)) {
            if (runsAt(1))
                beginDelay("in its own call of " + callText(view().scenario(), stack.back()));
        } else if (const auto* done = std::get_if<event::Return>(&event)) {
            if (!runsAt(0)) return;
            endDelay();
            if (done->error.empty()) return;
            remark(fmt::format("Its call of {} threw {}.",
                               callText(view().scenario(), *activities().ended()), done->error));
        } else if (const auto* start = std::get_if<event::TaskStart>(&event)) {
            const TaskRecord& other = *start->task;
            if (isQueued() && other.call->pool == life_.call->pool && other.serial > life_.serial &&
                other.due >= life_.due && life_.runs == 0) {
                ++life_.overtakers;
            }
        } else if (const auto* spare = std::get_if<event::Compensate>(&event)) {
            const bool isOwn = runsAt(0) || (runsAt(1) && stack.back().kind != Activity::Kind::Run);
            if (isOwn && spare->action == event::Compensation::AtLimit) remarkNow(event);
        } else if (const auto* interrupt = std::get_if<event::Interrupt>(&event)) {
            if (life_.running && interrupt->target == life_.runner) blame("interrupted its thread");
        }
    }

    // The events of the task itself.

    void note(const event::CallBegin& begin) {
        if (begin.call != life_.call) return watchOthers(begin);
        if (delay_ && delay_->contested) delay_->contested->caller = stamp_.thread;
        endDelay();
    }

    void note(const event::Return& done) {
        if (done.call != life_.call) return watchOthers(done);
        life_.error = done.error;
        if (!done.error.empty()) endDelay();
    }

    void note(const event::OfferRefused& refused) { refusals_ = sentence(refused) + ' '; }

    void note(const event::WorkerRefused& refused) { refusals_ += sentence(refused) + ' '; }

    void note(const event::Recheck& recheck) {
        if (isNotable(recheck)) refusals_ = sentence(recheck) + ' ';
    }

    void note(const event::Reject& reject) {
        if (life_.rejection) return;
        life_.rejection = Stretch{stamp_.time, stamp_.time, events_};
        life_.refusals = refusals_ + sentence(reject);
    }

    void note(const event::ConnectionRefused& refused) {
        life_.rejection = Stretch{stamp_.time, stamp_.time, events_};
        life_.refusals = sentence(refused);
    }

    void note(const event::Enqueue& enqueue) {
        endDelay();
        life_.due = recordOf(enqueue.task).due;
        if (life_.runs > 0) delay_ = Delay{"for its own previous run to end"};
        beginDelay(kInTheQueue, Contested{.subject = stamp_.pool});
        life_.queuedBefore = enqueue.queued - 1;
    }

    /// A caller that was blocked may report this only after the task has started.
    void note(const event::Handoff& /*handoff*/) {
        if (life_.runs == 0) beginDelay(kForItsThread);
    }

    void note(const event::WorkerAdded& /*added*/) { beginDelay(kForItsThread); }

    void note(const event::Dequeue& dequeue) {
        if (dequeue.cause == event::DequeueCause::Taken) {
            if (isQueued()) endDelay();
            return;
        }
        endDelay();
        if (dequeue.cause != event::DequeueCause::Oldest) blame("took it out of the queue");
    }

    void note(const event::Discard& /*discard*/) { blame("dropped it without an error"); }

    void note(const event::Cancel& /*cancel*/) { blame("cancelled it"); }

    void note(const event::HookThrew& threw) { remark(sentence(threw)); }

    void note(const event::TaskStart& start) {
        endDelay();
        ++life_.runs;
        life_.running = true;
        life_.runner = stamp_.thread;
        life_.longestWait = std::max(life_.longestWait, stamp_.time - start.task->due);
    }

    void note(const event::TaskEnd& end) {
        endDelay();
        life_.running = false;
        life_.service = stamp_.time - end.task->started;
    }

    void note(const event::WaitBegin& wait) {
        using event::WaitReason;
        const Contested contested{wait.reason, wait.subject};
        const std::string goal = awaitedText(view().scenario(), wait.reason, wait.subject, "");
        switch (wait.reason) {
            case WaitReason::Room:
                return beginDelay("with its blocked caller for room in the pool", contested);
            case WaitReason::Permit:
                return beginDelay("for " + permitText(view().scenario().resources[wait.subject]),
                                  contested);
            case WaitReason::Dependency:
                return beginDelay("for the answer of " + goal);
            case WaitReason::Connection:
            case WaitReason::Carrier:
                return beginDelay("for " + goal, contested);
            case WaitReason::Task:
            case WaitReason::Termination:
                return;  // It is in a call of its own, which counts as a whole.
        }
    }

    void note(const event::Permit& permit) {
        if (permit.action == event::PermitAction::Leaks) remarkNow(permit);
    }

    void note(const event::WaitEnd& wait) {
        if (wait.work > 0 && stamp_.time - wait.since > wait.work) {
            TaskLife::Sharing& sharing = life_.sharing[wait.subject];
            sharing.work += wait.work;
            sharing.took += stamp_.time - wait.since;
        }
        // A call counts as a whole, and but for invokeAll it tells of a timeout by throwing.
        if (const Activity* open = activities().openCall(stamp_.thread);
            open != nullptr && holdsThread(wait) && wait.reason != event::WaitReason::Carrier) {
            if (open->call->verb != Verb::InvokeAll || wait.outcome != event::WaitOutcome::TimedOut)
                return;
        } else {
            endDelay();
        }
        if (wait.outcome == event::WaitOutcome::TimedOut ||
            wait.outcome == event::WaitOutcome::Failed)
            remarkNow(wait);
    }

    void note(const event::ComputeEnd& end) {
        life_.work += end.work;
        life_.computing += stamp_.time - end.since;
    }

    void note(const event::Response& response) {
        if (isNotable(response)) remarkNow(response);
    }

    void note(const event::Settle& settle) {
        if (delay_) delay_->unending = settle.fate == Fate::Unfinished;
        endDelay();
        life_.fate = settle.fate;
        life_.settled = stamp_.time;
        if (life_.running) life_.service = stamp_.time - settle.task->started;
    }

    void note(const auto& /*other*/) {}

    [[nodiscard]] bool isQueued() const { return delay_ && delay_->where == kInTheQueue; }

    [[nodiscard]] std::string sentence(const Event& event) const {
        return sentenceOf(view(), stamp_, event);
    }

    void beginDelay(std::string_view where, std::optional<Contested> contested = {}) {
        endDelay();
        delay_ = Delay{std::string(where), std::move(contested), {.from = stamp_.time}};
    }

    /// Time before the task is due is no delay.
    void endDelay() {
        if (!delay_) return;
        delay_->longest = {std::max(delay_->longest.from, life_.due), stamp_.time, events_};
        delay_->total = lengthOf(delay_->longest);
        delay_->times = 1;
        if (delay_->total > 0 || (delay_->total == 0 && delay_->unending))
            add(life_.delays, *delay_);
        delay_.reset();
    }

    void remark(std::string sentence) {
        if (life_.remarks.size() == kMostRemarks) life_.remarks.pop_back();
        life_.remarks.push_back(std::move(sentence));
    }

    void remarkNow(const Event& event) {
        remark(fmt::format("At {}: {}", clockText(stamp_.time), sentence(event)));
    }

    void blame(std::string_view deed) {
        const Activity* open = activities().openCall(stamp_.thread);
        const std::string within =
            open != nullptr ? ", in " + callText(view().scenario(), *open) : "";
        remark(fmt::format("At {}, {} {}{}.", clockText(stamp_.time), stamp_.thread, deed, within));
    }

    KnownIds knownIds_;
    TaskLife life_;
    std::optional<Delay> delay_;  ///< The one that is going on.
    std::string refusals_;        ///< Since its latest offer to the queue.
    Stamp stamp_{};               ///< Of the event at hand.
    std::uint64_t events_ = 0;
};

}  // namespace

TaskLife followTask(const Scenario& scenario, const Replay& play, const std::string& id) {
    TaskFollower follower(id);
    play({&follower});
    if (follower.life().call != nullptr) return follower.life();
    throw InputError(fmt::format("--task: the run of {} has no task \"{}\". {}", scenario.file, id,
                                 follower.knownIds().adviceOn(id)));
}

}  // namespace poolscope::sim
