#include "sim/output/story/why/holder_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "sim/output/story/phrases.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kNamedHolders = 10;

}  // namespace

void HolderSearch::on(const Stamp& stamp, const Event& event) {
    if (++events_ >= stretch_.lastEvent) return;
    if (seeksTasks()) {
        watchTask(stamp, event);
    } else {
        watchThread(stamp, event);
    }
    if (events_ + 1 == stretch_.lastEvent) takeStock();
}

bool HolderSearch::isSought(const ThreadView& thread) const {
    return seeksWorkers() ? thread.pool == contested_.subject : thread.name == contested_.caller;
}

void HolderSearch::watchThread(const Stamp& stamp, const Event& event) {
    const ThreadView* thread = activities().changed();
    if (thread == nullptr || !isSought(*thread)) return;
    if (thread->phase >= Phase::Leaving) return forgetIfUninvolved(thread->name);
    Candidate& holder = candidate(thread->name);
    const Activity* ended = activities().ended();
    if (ended == nullptr || ended->kind == Activity::Kind::Wait || !thread->stack.empty()) return;
    const TaskRecord* task = taskOf(event);
    const bool ranIt = task != nullptr && task->call == ended->call && task->ranOnCaller;
    record(holder, {holdText(*ended, ranIt), ended->since, stamp.time});
}

/// How many more of what is sought the event's task has now.
int HolderSearch::changeIn(const Stamp& stamp, const Event& event) const {
    if (seeksCarriers()) {
        if (stamp.pool != contested_.subject) return 0;
        if (std::holds_alternative<event::Mount>(event)) return 1;
        return std::holds_alternative<event::Unmount>(event) ? -1 : 0;
    }
    const auto* permit = std::get_if<event::Permit>(&event);
    if (permit == nullptr || permit->resource != contested_.subject) return 0;
    if (permit->action == event::PermitAction::Acquires) return 1;
    return permit->action == event::PermitAction::Releases ? -1 : 0;
}

void HolderSearch::watchTask(const Stamp& stamp, const Event& event) {
    if (std::holds_alternative<event::Pin>(event) && seeksCarriers()) {
        if (stamp.pool == contested_.subject) candidate(taskId(*taskOf(event))).how = "pinned";
        return;
    }
    if (const auto* permit = std::get_if<event::Permit>(&event);
        permit != nullptr && permit->action == event::PermitAction::Leaks && !seeksCarriers() &&
        permit->resource == contested_.subject) {
        Candidate& holder = candidate(taskId(*permit->task));
        if (holder.permits == 0) holder.since = stamp.time;  // It had re-entered a lock.
        holder.leaked = true;
    }
    const int change = changeIn(stamp, event);
    if (change == 0) return;
    const std::string id = taskId(*taskOf(event));
    Candidate& holder = candidate(id);
    holder.permits += change;
    if (change > 0 && holder.permits == 1) {
        holder.thread = stamp.thread;
        holder.how = seeksCarriers() ? "computing" : "on " + holder.thread;
        holder.since = stamp.time;
    } else if (holder.permits == 0) {
        record(holder, {holder.how, holder.since, stamp.time});
        forgetIfUninvolved(id);
    }
}

/// Adds the holds that are not over when the stretch ends.
void HolderSearch::takeStock() {
    for (auto& [name, holder] : candidates_) {
        if (holder.leaked) {
            record(holder, {"leaked, and so taken", holder.since});
        } else if (holder.permits > 0) {
            record(holder, {holder.how + waitOf(holder.thread), holder.since});
        } else if (const auto stack = activities().of(name); !seeksTasks() && !stack.empty()) {
            const bool runsIt = stack.size() > 1 && stack[1].kind == Activity::Kind::Run;
            record(holder, {holdText(stack[0], runsIt) + (seeksWorkers() ? waitOf(name) : ""),
                            stack[0].since});
        }
    }
}

HolderSearch::Candidate& HolderSearch::candidate(std::string_view name) {
    return candidates_.try_emplace(std::string(name), Candidate{events_}).first->second;
}

void HolderSearch::forgetIfUninvolved(std::string_view name) {
    const auto found = candidates_.find(name);
    if (found != candidates_.end() && found->second.holds == 0 && !found->second.leaked)
        candidates_.erase(found);
}

void HolderSearch::record(Candidate& holder, Hold hold) const {
    const bool spansInstant = stretch_.from == stretch_.to && hold.to == kForever;
    if (overlapOf(hold) <= 0 && !spansInstant) return;
    if (holder.holds++ == 0 || overlapOf(hold) > overlapOf(holder.longest)) {
        holder.longest = std::move(hold);
    }
}

Nanos HolderSearch::overlapOf(const Hold& hold) const {
    return std::min(hold.to, stretch_.to) - std::max(hold.from, stretch_.from);
}

std::string HolderSearch::holdText(const Activity& outermost, bool runsItsTask) const {
    if (outermost.kind != Activity::Kind::Call) return outermost.task;
    return runsItsTask ? "running " + outermost.task : callText(*scenario_, outermost);
}

std::string HolderSearch::title() const {
    std::string held = seeksWorkers() ? "the workers" : contested_.caller;
    if (seeksTasks())
        held = seeksCarriers() ? "the carriers" : scenario_->resources[contested_.subject].name;
    const std::string when =
        stretch_.from == stretch_.to
            ? "at that moment"
            : fmt::format("from {} to {}", clockText(stretch_.from), clockText(stretch_.to));
    if (contested_.reason == event::WaitReason::Connection)
        return "The tasks with a connection that ran " + when;
    return fmt::format("What held {} {}", held, when);
}

/// " (in get(child))", " (waiting for db)", or nothing if the thread's task is getting on.
std::string HolderSearch::waitOf(std::string_view thread) const {
    if (const Activity* call = activities().openCall(thread))
        return fmt::format(" (in {})", callText(*scenario_, *call));
    const auto stack = activities().of(thread);
    if (stack.empty() || stack.back().kind != Activity::Kind::Wait) return "";
    return fmt::format(" (waiting for {})", awaitedText(*scenario_, stack.back()));
}

std::string HolderSearch::doingText(const Candidate& holder) const {
    if (holder.holds == 0) return "no task: idle, or not yet running";
    const Hold& hold = holder.longest;
    std::string longest =
        hold.to == kForever
            ? fmt::format("{} since {}", hold.what, clockText(hold.from))
            : fmt::format("{} from {} to {}", hold.what, clockText(hold.from), clockText(hold.to));
    if (holder.holds == 1) return longest;
    const std::string_view noun = seeksWorkers() ? "task" : "time";
    return fmt::format("{}; the longest: {}", countText(holder.holds, noun), longest);
}

void HolderSearch::complete(Reason& reason) const {
    if (candidates_.empty()) {
        if (seeksWorkers()) reason.text += " The pool had no worker.";
        return;
    }
    std::vector<std::tuple<Nanos, std::uint64_t, const std::string*>> ranking;
    for (const auto& [name, holder] : candidates_) {
        const bool ranked = candidates_.size() > kNamedHolders && holder.holds > 0;
        const Nanos length = std::min(holder.longest.to, stretch_.to) - holder.longest.from;
        ranking.emplace_back(ranked ? -length : 1, holder.firstEvent, &name);
    }
    std::sort(ranking.begin(), ranking.end());
    ranking.resize(std::min(ranking.size(), kNamedHolders));
    for (const auto& [length, firstEvent, name] : ranking) {
        reason.holders.push_back({*name, doingText(candidates_.at(*name))});
    }
    reason.holdersTitle = title();
    reason.otherHolders = candidates_.size() - ranking.size();
}

}  // namespace poolscope::sim
