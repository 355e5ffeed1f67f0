#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/output/page/run_page.hpp"
#include "sim/output/perfetto/perfetto_writer.hpp"
#include "sim/output/run/csv_writers.hpp"
#include "sim/output/run/result_json.hpp"
#include "sim/output/run/text_report.hpp"
#include "sim/output/study/study_json.hpp"
#include "sim/output/study/summary_text.hpp"
#include "sim/output/trace/trace_writer.hpp"
#include "sim/replay/simulate.hpp"
#include "sim/study/explore/token.hpp"
#include "sim/study/runs/batch.hpp"
#include "sim/study/runs/seeds.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/paths.hpp"
#include "sim/support/progress.hpp"
#include "sim/support/text.hpp"
#include "sim/view/series_recorder.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/run_outputs.hpp"
#include "tools/cli/study_arguments.hpp"
#include "tools/cli/time_option.hpp"

namespace poolscope::cli {
namespace {

struct RunArguments {
    ScenarioArguments scenario;
    RunsArguments runs;
    std::string format = "text";
    std::string trace;
    std::string html;
    std::string htmlFrom;
    int htmlSteps = sim::RunPage::kDefaultSteps;
    std::string perfetto;
    std::string tasks;
    std::string series;
    std::string interval;
    std::string schedule;
    bool checkInvariants = false;

    [[nodiscard]] std::vector<std::string> outputPaths() const {
        return {trace, html, perfetto, tasks, series};
    }
};

void checkCombination(const RunArguments& arguments) {
    if (!arguments.interval.empty() && arguments.series.empty())
        throw sim::InputError("--interval needs --series OUT");
    if (!arguments.htmlFrom.empty() && arguments.html.empty())
        throw sim::InputError("--html-from needs --html OUT");
    if (!arguments.schedule.empty() && arguments.runs.runs > 1)
        throw sim::InputError("--schedule replays one run; leave out --runs");
}

std::optional<Nanos> seriesInterval(const RunArguments& arguments) {
    if (arguments.interval.empty()) return std::nullopt;
    const Nanos interval = timeOption("--interval", arguments.interval);
    if (interval <= 0) throw sim::InputError("--interval must be longer than 0, such as 1s");
    return interval;
}

/// None lets the page begin where the trouble does. It finds that in an ordinary run, which says
/// nothing about another schedule.
std::optional<Nanos> stepsFrom(const RunArguments& arguments) {
    if (!arguments.htmlFrom.empty()) return timeOption("--html-from", arguments.htmlFrom);
    return arguments.schedule.empty() ? std::nullopt : std::optional<Nanos>(0);
}

void attachStreams(const RunArguments& arguments, const sim::Scenario& scenario,
                   RunOutputs& outputs) {
    const std::optional<Nanos> interval = seriesInterval(arguments);
    if (!arguments.trace.empty())
        outputs.attach<sim::TraceWriter>(scenario, outputs.open(arguments.trace));
    if (!arguments.perfetto.empty())
        outputs.attach<sim::PerfettoWriter>(scenario, outputs.open(arguments.perfetto));
    if (!arguments.tasks.empty())
        outputs.attach<sim::TaskCsvWriter>(scenario, outputs.open(arguments.tasks));
    if (!arguments.series.empty()) {
        outputs.attach<sim::SeriesRecorder>(
            scenario, interval, sim::seriesCsvWriter(scenario, outputs.open(arguments.series)));
    }
}

/// The page is not a stream: it opens with the verdict, so it is written from the result.
const sim::RunPage* attachPage(const RunArguments& arguments, const sim::Scenario& scenario,
                               RunOutputs& outputs) {
    const std::optional<Nanos> from = stepsFrom(arguments);
    if (arguments.html.empty()) return nullptr;
    return &outputs.attach<sim::RunPage>(scenario, from, outputs.open(arguments.html),
                                         arguments.htmlSteps);
}

sim::Result runWithProgress(const sim::Scenario& scenario, sim::RunOptions options) {
    sim::Progress progress;
    const std::string goal = scenario.until ? " of " + sim::timeText(*scenario.until) : "";
    options.progress = [&](Nanos now, std::uint64_t tasks) {
        progress.show(fmt::format("{}{} simulated, {}", sim::timeText(now), goal,
                                  sim::countText(static_cast<std::int64_t>(tasks), "task")));
    };
    return sim::simulate(scenario, options);
}

/// If a file takes standard output, the report makes way and goes to standard error.
void report(const RunArguments& arguments, const sim::Scenario& scenario,
            const sim::Result& result) {
    const std::vector<std::string> paths = arguments.outputPaths();
    const bool displaced = std::any_of(paths.begin(), paths.end(), sim::isStandardOutput);
    const sim::Style style = displaced ? sim::Style() : sim::Style::forStandardOutput();
    const std::string text = arguments.format == "json"
                                 ? sim::resultJson(scenario, result)
                                 : sim::textReport(scenario, result, style, arguments.schedule);
    if (displaced) {
        std::fputs(text.c_str(), stderr);
    } else {
        print(text);
    }
}

Exit runOverSeeds(const RunArguments& arguments, const sim::Scenario& scenario) {
    for (const std::string& path : arguments.outputPaths()) {
        if (path.empty()) continue;
        throw sim::InputError(
            path + ": this output is of one run; pick it with --seed, and leave out --runs");
    }
    const sim::Summary summary = sim::playSeeds(
        scenario, sim::seedsOf(scenario, arguments.runs.runs), arguments.runs.workers(),
        arguments.checkInvariants ? sim::ExtraCheck::Invariants : sim::ExtraCheck::None);
    if (summary.fault) summary.fault->raise();
    print(arguments.format == "json"
              ? sim::summaryJson(scenario, summary)
              : sim::summaryText(scenario, summary, sim::Style::forStandardOutput()));
    return summary.passed() ? Exit::Success : Exit::Failed;
}

Exit run(const RunArguments& arguments) {
    checkCombination(arguments);
    const sim::Scenario scenario = arguments.scenario.load();
    if (arguments.runs.runs > 1) return runOverSeeds(arguments, scenario);
    sim::checkOutputPaths(arguments.outputPaths(), inputsOf(scenario));
    auto chooser = sim::chooserFor(arguments.schedule, scenario);
    RunOutputs outputs;
    attachStreams(arguments, scenario, outputs);
    const sim::RunPage* page = attachPage(arguments, scenario, outputs);

    const sim::Result result =
        runWithProgress(scenario, {.listeners = outputs.listeners(),
                                   .checkInvariants = arguments.checkInvariants,
                                   .chooser = chooser ? &*chooser : nullptr});
    if (page != nullptr) page->write(result);
    outputs.commit();
    report(arguments, scenario, result);
    return result.passed() ? Exit::Success : Exit::Failed;
}

}  // namespace

void addRunCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<RunArguments>();
    Command command = commandLine.add("run", "Run one scenario and report what happened",
                                      "poolscope run service.json --set pool.corePoolSize=16");
    arguments->scenario.addTo(command);
    arguments->runs.addTo(command);
    command.choice("--format", arguments->format, {"text", "json"}, "How to print the report")
        .option("--trace OUT", arguments->trace, "Write every event as JSON Lines")
        .option("--html OUT", arguments->html, "Write a page to step through in a browser")
        .option("--html-from TIME", arguments->htmlFrom,
                "Where the page's steps begin (where the trouble does)")
        .option("--html-steps N", arguments->htmlSteps, 1, sim::RunPage::kDefaultSteps,
                "The most steps that the page holds (10,000)")
        .option("--perfetto OUT", arguments->perfetto, "Write a timeline for ui.perfetto.dev")
        .option("--tasks OUT", arguments->tasks, "Write a CSV row for each task")
        .option("--series OUT", arguments->series,
                "Write threads, queue, losses and latency over time as CSV")
        .option("--interval TIME", arguments->interval,
                "The time that a row of --series covers (automatic)")
        .option("--schedule TOKEN", arguments->schedule,
                "Replay an interleaving that explore found")
        .flag("--check-invariants", arguments->checkInvariants,
              "Check the executor's invariants at every event")
        .action([arguments] { return run(*arguments); });
}

}  // namespace poolscope::cli
