#include <memory>
#include <mutex>
#include <set>

#include "sim/study/sweep/sweep_plan.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/study_arguments.hpp"
#include "tools/cli/sweep_outputs.hpp"

namespace poolscope::cli {
namespace {

struct SweepArguments {
    ScenarioArguments scenario;
    VaryArguments vary;
    RunsArguments runs;
    std::string shard;
    SweepOutputArguments outputs;
};

Exit sweep(const SweepArguments& arguments) {
    arguments.vary.require();
    const sim::Shard shard =
        arguments.shard.empty() ? sim::Shard() : sim::parseShard(arguments.shard);
    sim::Workers workers = arguments.runs.workers();
    std::set<std::string> inputs;  // Of any setting: a grid may vary a log.
    std::mutex inputsMutex;
    const auto addInputs = [&](std::size_t, const sim::Scenario& scenario) {
        const std::vector<std::string> files = inputsOf(scenario);
        const std::lock_guard lock(inputsMutex);
        inputs.insert(files.begin(), files.end());
    };
    const sim::SweepPlan plan(
        arguments.vary.variantsOf(arguments.scenario.file, arguments.scenario), arguments.runs.runs,
        workers, addInputs);
    std::optional<ShardStamp> stamp;
    if (!arguments.shard.empty()) stamp = {shard, plan.identity(workers)};
    SweepOutputs outputs(arguments.outputs, plan.header(),
                         std::vector(inputs.begin(), inputs.end()), stamp);

    plan.play(shard, workers, [&](const sim::SweepRow& row) { outputs.add(row); });
    workers = {};  // Erases the progress.
    return outputs.finish();
}

}  // namespace

void addSweepCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<SweepArguments>();
    Command command = commandLine.add("sweep", "Run a grid of settings on all cores",
                                      "poolscope sweep scenarios/policies/short-queue.json --vary "
                                      "pool.corePoolSize=4..16:4 --csv grid.csv");
    arguments->scenario.addTo(command);
    arguments->vary.addTo(command);
    arguments->runs.addTo(command);
    arguments->outputs.addTo(command);
    command
        .option("--shard K/N", arguments->shard,
                "Run only the Kth of N parts; the result is a file for merge")
        .action([arguments] { return sweep(*arguments); });
}

}  // namespace poolscope::cli
