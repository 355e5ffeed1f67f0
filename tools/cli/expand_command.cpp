#include <memory>
#include <string>

#include "sim/replay/expand.hpp"
#include "sim/scenario/scenario_writer.hpp"
#include "sim/scenario/write/write_call.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/console.hpp"
#include "tools/cli/scenario_arguments.hpp"

namespace poolscope::cli {
namespace {

struct ExpandArguments {
    ScenarioArguments scenario;
    std::string format = "json";
    bool requests = false;
};

void writeRequest(std::string& line, const sim::Scenario& scenario,
                  const sim::DrawnRequest& request) {
    sim::input::Members out(line, sim::JsonLayout::Compact);
    out.beginObject().member("source", request.source->name);
    out.time("at", request.at);
    out.key("attempts").beginArray();
    for (const sim::DrawnRequest::Attempt& attempt : request.attempts) {
        out.beginObject().key("call").beginObject();
        sim::input::writeCall(out, scenario, attempt.call, {});
        out.endObject();
        out.time("backoff", attempt.backoff);
        out.endObject();
    }
    out.endArray().endObject();
}

Exit printRequests(const sim::Scenario& scenario) {
    // A line break inside a JSON string is escaped, so these are only layout.
    std::string lines = sim::writeScenario(scenario);
    std::erase(lines, '\n');
    for (const sim::DrawnRequest& request : sim::drawRequests(scenario))
        writeRequest(lines += '\n', scenario, request);
    print(lines += '\n');
    return Exit::Success;
}

Exit printExpansion(const ExpandArguments& arguments) {
    if (arguments.requests) return printRequests(arguments.scenario.load());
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
        .flag("--requests", arguments->requests,
              "Print JSON Lines: the scenario, then each request with all its possible attempts")
        .action([arguments] { return printExpansion(*arguments); });
}

}  // namespace poolscope::cli
