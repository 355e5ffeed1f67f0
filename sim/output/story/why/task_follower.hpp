#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sim/output/story/why/known_ids.hpp"
#include "sim/output/story/why/task_life.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Follows the first task with a given id through a run.
class TaskFollower final : public ViewListener {
public:
    TaskFollower(const Scenario& scenario, std::string id);

    void on(const Stamp& stamp, const Event& event) override;

    /// Throws an InputError that suggests other ids if the run had no such task.
    [[nodiscard]] const TaskLife& life() const;

private:
    void meet(const TaskRecord& task);
    void watchOthers(const Event& event);

    // The events of the task itself.
    void note(const event::CallBegin& begin);
    void note(const event::Return& done);
    void note(const event::OfferRefused& refused);
    void note(const event::WorkerRefused& refused);
    void note(const event::Recheck& recheck);
    void note(const event::Reject& reject);
    void note(const event::ConnectionRefused& refused);
    void note(const event::Enqueue& enqueue);
    void note(const event::Handoff& handoff);
    void note(const event::WorkerAdded& added);
    void note(const event::Dequeue& dequeue);
    void note(const event::Discard& discard);
    void note(const event::Cancel& cancel);
    void note(const event::HookThrew& threw);
    void note(const event::TaskStart& start);
    void note(const event::TaskEnd& end);
    void note(const event::WaitBegin& wait);
    void note(const event::WaitEnd& wait);
    void note(const event::ComputeEnd& end);
    void note(const event::Response& response);
    void note(const event::Settle& settle);
    void note(const auto& /*other*/) {}

    [[nodiscard]] std::string sentence(const Event& event) const;
    [[nodiscard]] bool isQueued() const { return delay_ && delay_->where == kInTheQueue; }
    void beginDelay(std::string_view where, std::optional<Contested> contested = {});
    void endDelay();
    void remark(std::string sentence);
    void remarkNow(const Event& event);
    void blame(std::string_view deed);

    const Scenario* scenario_;
    KnownIds knownIds_;
    TaskLife life_;
    std::optional<Delay> delay_;  ///< The one that is going on.
    std::string refusals_;        ///< Since its latest offer to the queue.
    Stamp stamp_{};               ///< Of the event at hand.
    std::uint64_t events_ = 0;
};

}  // namespace poolscope::sim
