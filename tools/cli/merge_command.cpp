#include <memory>

#include "sim/study/sweep/shard_set.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/read_file.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/sweep_outputs.hpp"

namespace poolscope::cli {
namespace {

struct MergeArguments {
    std::vector<std::string> files;
    SweepOutputArguments outputs;
};

Exit merge(const MergeArguments& arguments) {
    sim::ShardSet shards;
    for (const std::string& file : arguments.files) {
        shards.add(file == "-" ? "standard input" : file,
                   sim::readFile(file, sim::limits::kShardBytes));
    }
    SweepOutputs outputs(arguments.outputs, shards.header(), arguments.files);
    shards.replay([&](const sim::SweepRow& row) { outputs.add(row); });
    return outputs.finish();
}

}  // namespace

void addMergeCommand(CommandLine& commandLine) {
    auto arguments = std::make_shared<MergeArguments>();
    Command command = commandLine.add("merge", "Join the shards of a sweep into its result",
                                      "poolscope merge part-*.jsonl --csv grid.csv");
    command.positionals("SHARD", arguments->files,
                        "What each sweep --shard K/N gave; - is standard input");
    arguments->outputs.addTo(command);
    command.action([arguments] { return merge(*arguments); });
}

}  // namespace poolscope::cli
