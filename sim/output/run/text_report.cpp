#include "sim/output/run/text_report.hpp"

#include <fmt/format.h>

#include <array>
#include <span>
#include <vector>

#include "sim/kinds/kind.hpp"
#include "sim/output/run/breakdown_table.hpp"
#include "sim/output/run/judgement_text.hpp"
#include "sim/output/run/metric_scope.hpp"
#include "sim/output/run/report_layout.hpp"
#include "sim/output/run/text_chart.hpp"
#include "sim/output/run/usage_text.hpp"
#include "sim/replay/player/java_errors.hpp"
#include "sim/scenario/names.hpp"
#include "sim/support/table.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

constexpr std::size_t kMostCharts = 4;

struct Outcome {
    std::string_view leaf;
    const char* words;
    Tone tone;
};

constexpr auto kTaskOutcomes = std::to_array<Outcome>({
    {"tasks.completed", "completed", Tone::Good},
    {"tasks.failed", "failed", Tone::Bad},
    {"tasks.interrupted", "interrupted", Tone::Warning},
    {"tasks.rejected", "rejected", Tone::Bad},
    {"tasks.discarded", "discarded", Tone::Bad},
    {"tasks.cancelled", "cancelled", Tone::Plain},
    {"tasks.drained", "drained", Tone::Warning},
    {"tasks.removed", "removed", Tone::Plain},
    {"tasks.unfinished", "unfinished", Tone::Plain},
});

constexpr auto kRequestOutcomes = std::to_array<Outcome>({
    {"requests.succeeded", "succeeded", Tone::Good},
    {"requests.timedOut", "timed out", Tone::Bad},
    {"requests.failed", "failed", Tone::Bad},
    {"requests.rejected", "rejected", Tone::Bad},
    {"requests.unanswered", "unanswered", Tone::Plain},
});

/// In the order of event::RetireCause. The end of a task's own thread, the last, is no news.
constexpr std::array kRetireCauses{"idle for the keep-alive time", "above the maximum size",
                                   "after shutdown", "after shutdownNow", "after an exception"};

std::string spanText(Nanos first, Nanos last) {
    if (timeText(first) == timeText(last)) return "at " + timeText(first);
    return fmt::format("from {} to {}", timeText(first), timeText(last));
}

class Report {
public:
    Report(const Scenario& scenario, const Result& result, const Style& style,
           std::string_view schedule)
        : scenario_(scenario),
          result_(result),
          style_(style),
          schedule_(schedule),
          run_(MetricScope::of(result, "").front()),
          pools_(MetricScope::of(result, "pools")),
          viewpoint_(clientsDiffer(run_) ? Viewpoint::Clients : Viewpoint::Tasks) {
        for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
            if (isShown(pool)) shownPools_.push_back(pools_[pool]);
        }
    }

    [[nodiscard]] std::string text() const {
        // What the clients saw comes first. Where each request is one task, the tasks tell it.
        const bool clients = viewpoint_ == Viewpoint::Clients;
        const std::string spent = timeSpentText(scenario_, result_, style_);
        return title() + '\n' +
               sections({setUp(), requests(), clients ? times("Clients", {"requests.latency"}) : "",
                         clients ? spent : "", tasks() + callErrors(),
                         taskTimes() + unfinishedNote(), clients ? "" : spent, pools(),
                         usageText(scenario_, result_, style_), charts(),
                         breakdown("Source", "sources", 2), breakdown("Window", "windows", 1),
                         findingsText(result_.findings, style_),
                         violationsText(result_.violations, style_),
                         verdictsText(result_.verdicts, style_),
                         healthText(scenario_,
                                    {result_.passed(), result_.hasProblem(), result_.objections},
                                    style_)});
    }

private:
    /// A file of settings may bring pools that the load never reaches.
    [[nodiscard]] bool isShown(std::size_t pool) const {
        return pools_[pool].count("tasks.submitted") > 0 || pools_[pool].count("queue.peak") > 0 ||
               run_.count("tasks.submitted") == 0;
    }

    [[nodiscard]] std::string title() const {
        return paragraph(style_, result_.name, Tone::Bold) +
               paragraph(style_, scenario_.description, Tone::Dim);
    }

    [[nodiscard]] std::string setUp() const {
        std::string lines;
        for (std::size_t pool = 0; pool < pools_.size(); ++pool) {
            const PoolSpec& spec = scenario_.pools[pool];
            if (isShown(pool)) lines += spec.name + ": " + kindOf(spec).summary(spec) + '\n';
        }
        for (const Source& source : scenario_.sources) {
            const auto* log = std::get_if<LogReplay>(&source.form);
            if (log != nullptr && !log->summary.empty()) lines += log->summary + '\n';
        }
        lines += fmt::format("{} simulated, seed {}", timeText(result_.end), result_.seed);
        if (!schedule_.empty()) lines += fmt::format(", schedule {}", schedule_);
        if (scenario_.warmUp > 0)
            lines += fmt::format(", measured after a warm-up of {}", timeText(scenario_.warmUp));
        std::string text = labelled(style_, "Run", lines);
        for (const std::string& note : scenario_.notes)
            text += labelled(style_, "Input", note, Tone::Warning);
        return text;
    }

    [[nodiscard]] std::string requests() const {
        if (viewpoint_ != Viewpoint::Clients) return "";
        const std::int64_t retries = run_.count("requests.retries");
        const std::string more =
            "and " + countText(retries) + (retries == 1 ? " retry" : " retries");
        return outcomes({"requests.total", "made", Tone::Plain}, "Requests",
                        retries > 0 ? more : "", kRequestOutcomes, "requests.goodput");
    }

    [[nodiscard]] std::string tasks() const {
        const std::int64_t callerRan = run_.count("tasks.callerRan");
        return outcomes({"tasks.submitted", "submitted", Tone::Plain}, "Tasks",
                        callerRan > 0 ? countText(callerRan) + " run by the caller" : "",
                        kTaskOutcomes, "throughput");
    }

    /// The first outcome is the good one. It shows even at 0, and has its rate beside it.
    [[nodiscard]] std::string outcomes(const Outcome& all, std::string_view label,
                                       const std::string& note, std::span<const Outcome> parts,
                                       std::string_view rateLeaf) const {
        Table table({{}, {"", Align::Right}, {}, {"", Align::Right}, {}});
        table.addRow({{gutterCell(label), Tone::Bold}, run_.text(all.leaf), all.words, "", note});
        const auto total = static_cast<double>(run_.count(all.leaf));
        for (const Outcome& part : parts) {
            const std::int64_t count = run_.count(part.leaf);
            const bool good = &part == parts.data();
            if (total == 0 || (count == 0 && !good)) continue;
            const Tone tone = count > 0 ? part.tone : Tone::Plain;
            table.addRow({"",
                          {countText(count), tone},
                          {part.words, tone},
                          percentText(static_cast<double>(count) / total),
                          good && run_.value(rateLeaf) > 0 ? run_.text(rateLeaf) : ""});
        }
        return table.text(style_);
    }

    [[nodiscard]] std::string callErrors() const {
        std::string lines;
        for (const CallError& calls : result_.callErrors) {
            if (calls.error == javaName(Error::Rejected)) continue;  // The tasks' line has those.
            lines += fmt::format("{} threw {} {}{}\n", nameOf(calls.verb), calls.error,
                                 calls.count > 1 ? countText(calls.count, "time") + ", " : "",
                                 spanText(calls.first, calls.last));
        }
        return labelled(style_, "Calls", lines, Tone::Warning);
    }

    /// Percentiles over the tasks of several pools would describe none of them.
    [[nodiscard]] std::string taskTimes() const {
        if (viewpoint_ == Viewpoint::Clients && shownPools_.size() > 1) return "";
        return times("Times", {"wait", "service", "latency"});
    }

    [[nodiscard]] std::string times(std::string_view label,
                                    const std::vector<std::string>& families) const {
        if (run_.count(families.front() + ".count") == 0) return "";
        constexpr std::array kShown{"mean", "p50", "p90", "p99", "max"};
        std::vector<Column> columns{{gutterCell(label)}};
        for (const char* statistic : kShown) columns.push_back({statistic, Align::Right});
        Table table(std::move(columns));
        for (const std::string& family : families) {
            std::vector<Cell> cells{family.substr(family.find('.') + 1)};
            for (const char* statistic : kShown)
                cells.emplace_back(run_.text(family + '.' + statistic));
            if (run_.count(family + ".count") > 0) table.addRow(std::move(cells));
        }
        return table.text(style_);
    }

    [[nodiscard]] std::string unfinishedNote() const {
        const std::int64_t count = run_.count("tasks.unfinished");
        if (count == 0) return "";
        // A run that is cut off always has tasks in flight, which is no cause for alarm.
        const bool isOld = run_.value("tasks.oldestUnfinished") > run_.value("latency.p50");
        const bool alarming = result_.quiet || (isOld && result_.hasProblem());
        std::string note = fmt::format("{} unfinished{} at {}", countText(count, "task"),
                                       result_.quiet ? " and stuck" : "", timeText(result_.end));
        if (run_.value("tasks.oldestUnfinished") > 0) {
            note += fmt::format(", {}{} old", count == 1 ? "" : "the oldest ",
                                run_.text("tasks.oldestUnfinished"));
            if (run_.count("latency.count") > 0)
                note += count == 1 ? "; latency omits it" : "; latency omits them";
        }
        return labelled(style_, alarming ? "Warning" : "", note,
                        alarming ? Tone::Warning : Tone::Plain);
    }

    [[nodiscard]] std::string pools() const {
        std::string threads = fmt::format("{} created, peak {}", run_.text("threads.created"),
                                          run_.text("threads.peak"));
        if (run_.value("threads.utilization")) {
            threads += fmt::format(", mean {} ({} busy)", run_.text("threads.mean"),
                                   run_.text("threads.utilization"));
        }
        threads += fmt::format(", {} at the end", run_.text("threads.final"));
        const std::string table =
            shownPools_.size() < 2 ? ""
                                   : breakdownTable("Pool", shownPools_, Viewpoint::Tasks, style_);
        return labelled(style_, "Threads", threads + retirements()) +
               labelled(style_, "Queue", queue()) + (table.empty() ? "" : '\n' + table);
    }

    [[nodiscard]] std::string retirements() const {
        std::string lines;
        for (std::size_t pool = 0; pool < scenario_.pools.size(); ++pool) {
            const std::string owner =
                scenario_.pools.size() > 1 ? " of " + scenario_.pools[pool].name : "";
            for (std::size_t cause = 0; cause < kRetireCauses.size(); ++cause) {
                const Retirements& left = result_.overview.retirements[pool][cause];
                if (left.count == 0) continue;
                lines += fmt::format("\n{}{} retired {}, {}", countText(left.count, "worker"),
                                     owner, spanText(left.first, left.last), kRetireCauses[cause]);
            }
        }
        return lines;
    }

    [[nodiscard]] std::string queue() const {
        if (run_.count("queue.peak") == 0) return "always empty";
        const std::string mean =
            run_.value("queue.mean") ? ", mean " + run_.text("queue.mean") : "";
        return fmt::format("peak {}{}, {} at the end", run_.text("queue.peak"), mean,
                           run_.text("queue.final"));
    }

    [[nodiscard]] std::string charts() const {
        const std::size_t pools = scenario_.pools.size();
        if (pools == 1) return textChart(result_, 0, style_);
        if (shownPools_.size() > kMostCharts) return "";
        std::string lines;
        for (std::size_t pool = 0; pool < pools; ++pool) {
            const std::string chart = isShown(pool) ? textChart(result_, pool, style_) : "";
            if (!chart.empty())
                lines += paragraph(style_, scenario_.pools[pool].name, Tone::Bold) + chart;
        }
        return lines;
    }

    [[nodiscard]] std::string breakdown(std::string_view heading, std::string_view group,
                                        std::size_t fewest) const {
        const std::vector<MetricScope> scopes = MetricScope::of(result_, group);
        return scopes.size() < fewest ? "" : breakdownTable(heading, scopes, viewpoint_, style_);
    }

    const Scenario& scenario_;
    const Result& result_;
    const Style& style_;
    std::string_view schedule_;
    MetricScope run_;
    std::vector<MetricScope> pools_;
    std::vector<MetricScope> shownPools_;
    Viewpoint viewpoint_;
};

}  // namespace

std::string textReport(const Scenario& scenario, const Result& result, const Style& style,
                       std::string_view schedule) {
    return Report(scenario, result, style, schedule).text();
}

}  // namespace poolscope::sim
