#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "sim/output/story/explain.hpp"
#include "sim/output/story/json_story.hpp"
#include "sim/output/story/text_story.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/output_file.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/scenario_arguments.hpp"
#include "tools/cli/time_option.hpp"

namespace poolscope::cli {
namespace {

struct ExplainArguments {
    ScenarioArguments scenario;
    std::string format = "text";
    std::string task;
    std::string from;
    std::string to;
    std::string schedule;
    int limit = sim::kDefaultPassages;
};

sim::Excerpt excerptOf(const ExplainArguments& arguments) {
    sim::Excerpt excerpt{.limit = arguments.limit};
    if (!arguments.from.empty()) excerpt.from = timeOption("--from", arguments.from);
    if (!arguments.to.empty()) excerpt.to = timeOption("--to", arguments.to);
    if (excerpt.to < excerpt.from) throw sim::InputError("--to must not be earlier than --from");
    return excerpt;
}

std::unique_ptr<sim::StoryWriter> writerFor(const ExplainArguments& arguments,
                                            const sim::Scenario& scenario, sim::Sink& sink) {
    if (arguments.format == "json") return std::make_unique<sim::JsonStory>(scenario, sink);
    const std::string preface =
        arguments.schedule.empty() ? "" : sim::scheduleText(arguments.schedule) + '\n';
    return std::make_unique<sim::TextStory>(scenario, sink, sim::Style::forStandardOutput(),
                                            preface);
}

Exit explain(const ExplainArguments& arguments) {
    const sim::Excerpt excerpt = excerptOf(arguments);
    const sim::Scenario scenario = arguments.scenario.load();
    const auto task = arguments.task.empty() ? std::nullopt : std::optional(arguments.task);
    const sim::Replay replay = sim::replayOf(scenario, arguments.schedule);
    sim::OutputFile out("-");
    sim::explain(scenario, replay, excerpt, task, *writerFor(arguments, scenario, out));
    out.commit();
    return Exit::Success;
}

}  // namespace

void addExplainCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<ExplainArguments>();
    Command command = commandLine.add("explain", "Tell each decision of a run in words",
                                      "poolscope explain lesson:4 --task job#4");
    arguments->scenario.addTo(command);
    command.option("--task ID", arguments->task, "Tell why this task was late, rejected or lost")
        .option("--from TIME", arguments->from, "Start the story at this time, such as 1.5s")
        .option("--to TIME", arguments->to, "End the story after this time")
        .option("--limit N", arguments->limit, 0, std::numeric_limits<int>::max(),
                "Cut the story short after N steps; 0 is no limit")
        .option("--schedule TOKEN", arguments->schedule, "Tell an interleaving that explore found")
        .choice("--format", arguments->format, {"text", "json"}, "How to print the story")
        .action([arguments] { return explain(*arguments); });
}

}  // namespace poolscope::cli
