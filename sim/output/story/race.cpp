#include "sim/output/story/race.hpp"

#include <cstdint>

#include "sim/replay/simulate.hpp"
#include "sim/study/explore/token.hpp"

namespace poolscope::sim {
namespace {

/// A lesson has about a hundred, but --set can make it as large as any scenario.
constexpr std::uint32_t kMostSwitchPoints = 500;
constexpr double kMostTasksInRace = 100;

/// Listens for the decisions that only a lost race calls for.
class RaceDetector final : public Listener {
public:
    void on(const Stamp& /*stamp*/, const Event& event) override {
        if (const auto* recheck = std::get_if<event::Recheck>(&event)) {
            found_ = found_ || recheck->result == event::RecheckResult::TakenBack;
        } else if (const auto* refused = std::get_if<event::WorkerRefused>(&event)) {
            found_ = found_ || (refused->reason == event::WorkerReason::Core &&
                                refused->cause == event::WorkerRefusal::AtLimit);
        } else if (const auto* retire = std::get_if<event::Retire>(&event)) {
            timedOut_ = retire->cause == event::RetireCause::KeepAlive;
        } else if (const auto* added = std::get_if<event::WorkerAdded>(&event)) {
            found_ = found_ || (timedOut_ && added->reason == event::WorkerReason::Replacement);
        }
    }

    [[nodiscard]] bool found() const { return found_; }

private:
    bool timedOut_ = false;  ///< The latest worker to leave did so.
    bool found_ = false;
};

}  // namespace

std::string findRace(const Scenario& scenario) {
    if (simulate(scenario).value("tasks.submitted") > kMostTasksInRace) return "";
    for (std::uint32_t point = 0; point < kMostSwitchPoints; ++point) {
        for (std::uint32_t choice = 1;; ++choice) {
            const Schedule schedule{{point, choice}};
            ScheduleChooser chooser(schedule);
            RaceDetector detector;
            simulate(scenario, {.listeners = {&detector}, .chooser = &chooser});
            if (!chooser.fitted() && choice == 1) return "";
            if (!chooser.fitted()) break;
            if (detector.found()) return Tokens(scenario).tokenOf(schedule);
        }
    }
    return "";
}

}  // namespace poolscope::sim
