#include <cmath>
#include <memory>

#include "sim/output/study/tuning_output.hpp"
#include "sim/study/runs/headroom.hpp"
#include "sim/study/tune/tune.hpp"
#include "sim/support/errors.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/study_arguments.hpp"

namespace poolscope::cli {
namespace {

struct TuneArguments {
    ScenarioArguments scenario;
    VaryArguments vary;
    RunsArguments runs{.runs = 5};
    std::string minimize = sim::kFewestThreads;
    std::string headroom;
    std::string format = "text";
};

/// Rounded up to a whole percent.
int headroomPercent(const std::string& text) {
    const double percent =
        text.empty() ? 0 : std::ceil(100 * parseShare("--headroom", text) - 1e-9);
    if (percent <= sim::kMostHeadroomPercent) return static_cast<int>(percent);
    throw sim::InputError("--headroom " + text + ": the most is " +
                          std::to_string(sim::kMostHeadroomPercent) +
                          "%; for more, raise the scenario's own load");
}

Exit tune(const TuneArguments& arguments) {
    arguments.vary.require();
    const sim::Tuning tuning = sim::tune(
        arguments.vary.variantsOf(arguments.scenario.file, arguments.scenario), arguments.runs.runs,
        arguments.minimize, arguments.runs.workers(), headroomPercent(arguments.headroom));
    print(arguments.format == "json" ? sim::tuningJson(tuning)
                                     : sim::tuningText(tuning, sim::Style::forStandardOutput()));
    return tuning.best ? Exit::Success : Exit::Failed;
}

}  // namespace

void addTuneCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<TuneArguments>();
    Command command =
        commandLine.add("tune", "Find the cheapest settings that meet the expectations",
                        "poolscope tune service.json --vary pool.corePoolSize=4..64");
    arguments->scenario.addTo(command);
    arguments->vary.addTo(command);
    arguments->runs.addTo(command);
    command
        .option("--minimize METRIC", arguments->minimize,
                "What counts as cost: threads, a metric or a varied key")
        .option("--headroom SHARE", arguments->headroom,
                "Also pass with this much more load, such as 30%")
        .choice("--format", arguments->format, {"text", "json"}, "The form of the report")
        .action([arguments] { return tune(*arguments); });
}

}  // namespace poolscope::cli
