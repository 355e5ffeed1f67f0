#include "sim/output/story/flowchart_text.hpp"

#include <fmt/format.h>

#include <string_view>

#include "sim/support/text.hpp"
#include "sim/view/activities.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kTakersNamed = 3;
constexpr int kQuestionWidth = 27;
constexpr int kActionWidth = 24;

}  // namespace

/// A path that some task took is drawn heavy, and the others dotted and dim.
struct FlowchartText::Drawing {
    const Style& style;
    const Paths& paths;
    std::string lines{};

    [[nodiscard]] const Takers& takers(Branch branch) const {
        return paths[static_cast<std::size_t>(branch)];
    }
    [[nodiscard]] bool taken(Branch branch) const { return takers(branch).count > 0; }

    void box(std::string_view words, bool reached) {
        lines += style.paint(reached ? Tone::Bold : Tone::Dim, words);
    }

    void down(std::string_view answer, bool used) {
        lines += style.paint(used ? Tone::Accent : Tone::Dim,
                             fmt::format("  {}{}", used ? "┃" : "┆", answer)) +
                 '\n';
    }

    void end(std::string_view action, Branch branch, int width) {
        if (!taken(branch)) return box(action, false);
        box(fmt::format("{:<{}}", action, width), true);
        lines += printable(takers(branch).text());
    }

    void ask(std::string_view question, bool reached, Branch yes, std::string_view action) {
        box(fmt::format("{:<{}}", question, kQuestionWidth), reached);
        lines += taken(yes) ? style.paint(Tone::Accent, "━ yes ━▶ ")
                            : style.paint(Tone::Dim, "┄ yes ┄▷ ");
        end(action, yes, kActionWidth);
        lines += '\n';
    }

    /// What only a race, a pool with no worker or a failing thread factory brings about.
    void aside(std::string_view words, Branch branch, bool passesBy) {
        if (!taken(branch)) return;
        lines += passesBy ? style.paint(Tone::Accent, "  ┃") : style.paint(Tone::Dim, "  ┆");
        lines += fmt::format("{:{}}{}: {}\n", "", kQuestionWidth + 6, words,
                             printable(takers(branch).text()));
    }

    void reject() {
        constexpr int kArrowWidth = 9;
        end("reject(task)", Branch::Rejected, kQuestionWidth + kArrowWidth + kActionWidth);
        lines += '\n';
    }

    void drawExecute(bool isTomcat) {
        const bool offered = taken(Branch::AtCore) || taken(Branch::CoreRefused);
        ask("workers < corePoolSize?", true, Branch::CoreWorker, "addWorker(task, true)");
        aside("refused, so on down", Branch::CoreRefused, offered);
        down(" no", offered);
        ask("workQueue.offer(task)?", offered, Branch::Queued, "it is queued");
        aside("recheck: addWorker(null)", Branch::Rescue, taken(Branch::NotQueued));
        aside("recheck: remove, reject", Branch::TakenBack, taken(Branch::NotQueued));
        down(" no", taken(Branch::NotQueued));
        ask("workers < maximumPoolSize?", taken(Branch::NotQueued), Branch::ExtraWorker,
            "addWorker(task, false)");
        aside("OutOfMemoryError", Branch::OutOfThreads, taken(Branch::NoWorker));
        down(" no", taken(Branch::NoWorker));
        if (isTomcat) {
            ask("queue.force(task)?", taken(Branch::NoWorker), Branch::Forced,
                "it is queued after all");
            down(" no", taken(Branch::Rejected));
        }
        reject();
    }

    void drawSchedule() {
        ask("the run state allows it?", true, Branch::Scheduled, "it is queued until due");
        down(" no", taken(Branch::Rejected));
        reject();
    }
};

std::string FlowchartText::Takers::text() const {
    return join(first) + (count > first.size() ? fmt::format(" +{}", count - first.size()) : "");
}

void FlowchartText::on(const Stamp& stamp, const Event& event) {
    const std::optional<Branch> branch = tracker_.follow(stamp, event);
    const TaskRecord* task = taskOf(event);
    if (!branch || task == nullptr) return;
    if (branch == Branch::Scheduled && task->started != kNotYet) return;  // It only repeats.
    const Branch shown = branch == Branch::NoRoom ? Branch::Rejected : *branch;
    Takers& takers = pools_[stamp.pool][static_cast<std::size_t>(shown)];
    if (takers.count++ < kTakersNamed) takers.first.push_back(taskId(*task));
}

std::string FlowchartText::text() const {
    std::string text;
    for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
        const PoolSpec& spec = scenario_->pools[pool];
        const Flowchart chart = traitsOf(spec).flowchart;
        if (chart == Flowchart::None) continue;
        Drawing drawing{style_, pools_[pool]};
        drawing.box(fmt::format("{}.{}(task)", printable(spec.name),
                                chart == Flowchart::Scheduled ? "schedule" : "execute"),
                    true);
        drawing.lines += '\n';
        drawing.down("", true);
        if (chart == Flowchart::Scheduled) {
            drawing.drawSchedule();
        } else {
            drawing.drawExecute(chart == Flowchart::Tomcat);
        }
        text += '\n' + drawing.lines;
    }
    return text;
}

}  // namespace poolscope::sim
