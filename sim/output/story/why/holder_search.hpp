#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "sim/output/story/story.hpp"
#include "sim/output/story/why/task_life.hpp"
#include "sim/view/run_view.hpp"

namespace poolscope::sim {

/// Finds who had what a task lacked, during a stretch of the run.
class HolderSearch final : public ViewListener {
public:
    HolderSearch(const Scenario& scenario, Contested contested, Stretch stretch)
        : scenario_(&scenario), contested_(std::move(contested)), stretch_(stretch) {}

    void on(const Stamp& stamp, const Event& event) override;

    /// Names the holders, after the run.
    void complete(Reason& reason) const;

private:
    /// One task or call that occupied a holder.
    struct Hold {
        std::string what;
        Nanos from = 0;
        Nanos to = kForever;
    };

    struct Candidate {
        std::uint64_t firstEvent = 0;
        std::int64_t holds = 0;
        Hold longest{};
        std::string thread{};  ///< If it is a task: where it runs,
        std::string how{};     ///< how it holds,
        Nanos since = 0;       ///< since when,
        int permits = 0;       ///< and how many it has.
        bool leaked = false;   ///< One of them is gone for good.
    };

    [[nodiscard]] bool seeksCarriers() const {
        return contested_.reason == event::WaitReason::Carrier;
    }
    /// Permits and carriers are held by tasks; the others that are sought are threads.
    [[nodiscard]] bool seeksTasks() const {
        return seeksCarriers() || contested_.reason == event::WaitReason::Permit;
    }
    [[nodiscard]] bool seeksWorkers() const { return !seeksTasks() && contested_.caller.empty(); }
    [[nodiscard]] bool isSought(const ThreadView& thread) const;
    void watchThread(const Stamp& stamp, const Event& event);
    void watchTask(const Stamp& stamp, const Event& event);
    [[nodiscard]] int changeIn(const Stamp& stamp, const Event& event) const;
    void takeStock();
    Candidate& candidate(std::string_view name);
    void forgetIfUninvolved(std::string_view name);
    void record(Candidate& holder, Hold hold) const;
    [[nodiscard]] Nanos overlapOf(const Hold& hold) const;
    [[nodiscard]] std::string holdText(const Activity& outermost, bool runsItsTask) const;
    [[nodiscard]] std::string title() const;
    [[nodiscard]] std::string waitOf(std::string_view thread) const;
    [[nodiscard]] std::string doingText(const Candidate& holder) const;

    const Scenario* scenario_;
    Contested contested_;
    Stretch stretch_;
    std::map<std::string, Candidate, std::less<>> candidates_;
    std::uint64_t events_ = 0;
};

}  // namespace poolscope::sim
