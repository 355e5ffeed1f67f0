#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "sim/replay/machine/stage.hpp"
#include "sim/replay/source/agenda.hpp"
#include "sim/replay/source/callers.hpp"
#include "sim/replay/source/deadlines.hpp"
#include "sim/replay/source/request_draws.hpp"
#include "sim/replay/task/played_task.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {

/// The clients of one source: they send requests, wait for answers, give up and try again.
template <class Host>
class SourcePlayer final : Actor {
public:
    SourcePlayer(Host& host, std::size_t index, std::size_t rank, bool mayBeHeldUp)
        : host_(&host),
          stage_(&host.stage()),
          source_(&stage_->scenario().sources[index]),
          loop_(std::get_if<ClosedLoop>(&source_->form)),
          index_(static_cast<std::int16_t>(index)),
          periodic_(isPeriodic(source_->call.verb)),
          rank_(rank),
          draws_(stage_->scenario(), *source_),
          callers_(host, source_->name,
                   static_cast<std::size_t>(loop_ != nullptr ? loop_->clients : source_->callers),
                   rank, mayBeHeldUp),
          agenda_(stage_->scheduler(), rank, [this](const Attempt& attempt) { follow(attempt); }) {
        if (source_->timeout)
            deadlines_.emplace(stage_->scheduler(), source_->name, *source_->timeout, rank,
                               [this](const Handle& task) { giveUp(task); });
        cancel_.verb = Verb::Cancel;
        cancel_.pool = source_->call.pool;
        cancel_.interrupt = true;
        start();
    }

    [[gnu::always_inline]] void noteSettled(PlayedTask& task) {
        if (task.answered) return;
        if (task.fate == Fate::Completed) return respond(task, event::Answer::Succeeded);
        noteSetback(task);
    }

    /// The task may have been queued all the same.
    void noteSubmitThrew(PlayedTask& task) {
        if (!task.answered) respond(task, event::Answer::Rejected);
    }

    /// Whether a request or a retry is still to come.
    [[nodiscard]] bool hasPlans() const { return arrivalAhead_ || !agenda_.empty(); }

    /// The run is over: no client acts any more.
    void stop() { stopped_ = true; }

    /// The closed-loop clients that wait for a task that will never end.
    [[nodiscard]] std::int64_t lostClients() const { return lostClients_; }

private:
    using Handle = typename Host::Handle;

    void start() {
        if (loop_ == nullptr) return awaitArrival();
        const std::int64_t clients =
            std::min<std::int64_t>(loop_->clients, source_->count.value_or(kUnlimited));
        if (clients > static_cast<std::int64_t>(limits::kBacklog)) Host::Tasks::failBacklog();
        for (std::int64_t client = 0; client < clients; ++client) askAgainAt(source_->from);
    }

    [[gnu::always_inline]] void awaitArrival() {
        const Nanos due = draws_.nextArrival();
        arrivalAhead_ = due != kForever;
        if (arrivalAhead_) stage_->scheduler().requestTurn(*this, due, rank_);
    }

    void takeTurn() override {
        awaitArrival();
        send({.request = ++requests_});
    }

    void askAgainAt(Nanos due) {
        if (due < source_->to && requests_ != source_->count) agenda_.add(due, {});
    }

    void follow(Attempt attempt) {
        if (attempt.number == 1) {
            if (requests_ == source_->count) {
                if (deadlines_ && !hasPlans()) deadlines_->standDown();
                return;
            }
            if (requests_ == limits::kCount)
                throw LimitError("the source " + source_->name + " has reached the limit of " +
                                 countText(limits::kCount, "request") +
                                 ". Lengthen its thinkTime, or shorten the run.");
            attempt = {.request = ++requests_};
        }
        send(attempt);
    }

    [[gnu::always_inline]] void send(const Attempt& attempt) {
        Handle handle = host_->makeTask(draws_.plan(), index_, nullptr, stage_->now(),
                                        attempt.request, draws_.drawTask(attempt));
        PlayedTask& task = Host::Tasks::of(handle);
        task.source = index_;
        task.attempt = attempt.number;
        if (draws_.fails(task.draw.stream)) task.fails = true;
        if (attempt.number > 1 || periodic_)
            host_->ledger().extrasOf(task).firstDue = std::min(attempt.firstDue, task.due);
        stage_->emit(task.pool(), event::TaskDue{&task}, &source_->name);
        if (deadlines_) deadlines_->watch(handle);
        callers_.send(std::move(handle));
    }

    [[gnu::noinline]] void noteSetback(PlayedTask& task) {
        using event::Answer;
        if (task.fate == Fate::Rejected) return respond(task, Answer::Rejected);
        if (task.fate <= Fate::Interrupted || task.fate == Fate::Cancelled)
            return respond(task, Answer::Failed);
        // Nothing tells the client that its task was dropped. Only its timeout can end the wait.
        if (deadlines_ && !stopped_) return;
        if (loop_ != nullptr && !stopped_) ++lostClients_;
        respond(task, Answer::Unanswered);
    }

    void giveUp(const Handle& handle) {
        PlayedTask& task = Host::Tasks::of(handle);
        respond(task, event::Answer::TimedOut);
        if (source_->cancelOnTimeout && task.accepted) host_->callOnTask(cancel_, &task, {});
    }

    [[gnu::always_inline]] void respond(PlayedTask& task, event::Answer answer) {
        using event::Answer;
        task.answered = true;
        const bool retries = answer != Answer::Succeeded && answer != Answer::Unanswered &&
                             task.attempt < source_->retry.attempts;
        const Nanos firstDue = task.hasExtras() ? firstDueOf(task) : task.due;
        stage_->emit(task.pool(), event::Response{&task, answer, retries, firstDue});
        if (retries || loop_ != nullptr || deadlines_) goOn(task, answer, retries, firstDue);
    }

    [[gnu::noinline]] Nanos firstDueOf(PlayedTask& task) {
        const Nanos firstDue = host_->ledger().extrasOf(task).firstDue;
        return firstDue == kNotYet ? task.due : firstDue;
    }

    [[gnu::noinline]] void goOn(const PlayedTask& task, event::Answer answer, bool retries,
                                Nanos firstDue) {
        const Nanos now = stage_->now();
        if (retries) {
            agenda_.add(after(now, draws_.backoff(task.attempt, task.draw.stream)),
                        {task.number, static_cast<std::uint16_t>(task.attempt + 1), firstDue});
        } else if (loop_ != nullptr && answer != event::Answer::Unanswered) {
            askAgainAt(after(now, draws_.thinkTime(task.number)));
        }
        if (!deadlines_) return;
        deadlines_->forget(task);
        if (!hasPlans()) deadlines_->standDown();
    }

    Host* host_;
    Stage* stage_;
    const Source* source_;
    const ClosedLoop* loop_;  ///< Null for an open loop or a log.
    std::int16_t index_;
    bool periodic_;
    bool stopped_ = false;
    bool arrivalAhead_ = false;
    std::uint32_t requests_ = 0;
    std::size_t rank_;
    RequestDraws draws_;
    Callers<Host> callers_;
    std::optional<Deadlines<Host>> deadlines_;
    Agenda agenda_;
    Call cancel_;
    std::int64_t lostClients_ = 0;
};

}  // namespace poolscope::sim
