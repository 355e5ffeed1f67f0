#include <memory>

#include "sim/output/explore/exploration_report.hpp"
#include "sim/support/escape.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/progress.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/scenario_arguments.hpp"

namespace poolscope::cli {
namespace {

constexpr int kMostPreemptions = 100;

struct ExploreArguments {
    ScenarioArguments scenario;
    std::string format = "text";
    std::string strategy = "auto";
    sim::ExploreOptions options;
};

sim::Strategy strategyNamed(const std::string& name) {
    if (name == "search") return sim::Strategy::Search;
    if (name == "random") return sim::Strategy::Random;
    return name == "pct" ? sim::Strategy::Priority : sim::Strategy::Auto;
}

std::string replayCommand(const ScenarioArguments& scenario, std::string_view command,
                          const std::string& token) {
    std::string line = "poolscope " + std::string(command) + ' ' + sim::shellWord(scenario.file);
    for (const std::string& set : scenario.sets) line += " --set " + sim::shellWord(set);
    if (!scenario.multiple.empty()) line += " --load " + sim::shellWord(scenario.multiple);
    if (scenario.seed) line += " --seed " + std::to_string(*scenario.seed);
    return line + " --schedule " + token;
}

sim::Exploration exploreWithProgress(const ExploreArguments& arguments) {
    const sim::Scenario scenario = arguments.scenario.load();
    sim::Progress progress;
    sim::ExploreOptions options = arguments.options;
    options.strategy = strategyNamed(arguments.strategy);
    options.progress = [&](int played) {
        progress.show(played, arguments.options.schedules, "schedule");
    };
    return sim::explore(scenario, options);
}

Exit explore(const ExploreArguments& arguments) {
    const sim::Exploration exploration = exploreWithProgress(arguments);
    const auto replay = [&](std::string_view command, const std::string& token) {
        return replayCommand(arguments.scenario, command, token);
    };
    print(arguments.format == "json"
              ? sim::explorationJson(exploration, replay)
              : sim::explorationText(exploration, replay, sim::Style::forStandardOutput()));
    return exploration.failures.empty() ? Exit::Success : Exit::Failed;
}

}  // namespace

void addExploreCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<ExploreArguments>();
    Command command =
        commandLine.add("explore", "Try other interleavings of the threads, and list the outcomes",
                        "poolscope explore lesson:28 --schedules 10000");
    arguments->scenario.addTo(command);
    command
        .option("--schedules N", arguments->options.schedules, 1, sim::limits::kSchedules,
                "How many interleavings to try at most")
        .choice("--strategy", arguments->strategy, {"auto", "search", "random", "pct"},
                "A complete search, a kind of sample, or all three")
        .option("--preemptions N", arguments->options.preemptions, 0, kMostPreemptions,
                "The bound of the complete search")
        .choice("--format", arguments->format, {"text", "json"}, "How to print the report")
        .action([arguments] { return explore(*arguments); });
}

}  // namespace poolscope::cli
