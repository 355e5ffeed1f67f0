#include <memory>

#include "sim/replay/expand.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/scenario_arguments.hpp"

namespace poolscope::cli {
namespace {

struct ExpandArguments {
    ScenarioArguments scenario;
    std::string format = "json";
};

Exit printExpansion(const ExpandArguments& arguments) {
    const sim::Expansion expansion = sim::expand(arguments.scenario.load());
    for (const std::string& note : expansion.notes) complain("note: " + note);
    print(sim::writeScenario(expansion.scenario));
    return Exit::Success;
}

}  // namespace

void addExpandCommand(CommandLine& commandLine) {
    const auto arguments = std::make_shared<ExpandArguments>();
    Command command = commandLine.add(
        "expand", "Print a scenario with its open-loop sources drawn out into timeline calls",
        "poolscope expand service.json --seed 7 > calls.json");
    arguments->scenario.addTo(command);
    command.choice("--format", arguments->format, {"json"}, "A scenario is always JSON")
        .action([arguments] { return printExpansion(*arguments); });
}

}  // namespace poolscope::cli
