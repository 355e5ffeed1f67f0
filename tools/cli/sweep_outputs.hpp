#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/output/study/sweep_streams.hpp"
#include "sim/study/sweep/digest.hpp"
#include "sim/study/sweep/shard_lines.hpp"
#include "sim/support/output_file.hpp"
#include "tools/cli/command_line.hpp"

namespace poolscope::cli {

/// Where a sweep's rows go, as `sweep` and `merge` both take it.
struct SweepOutputArguments {
    std::string format = "text";
    std::string output = "-";
    std::string csv;
    std::string html;
    std::vector<std::string> metrics;

    void addTo(Command& command);
};

/// What tells a shard from the others, and ties it to them.
struct ShardStamp {
    sim::Shard shard;
    std::uint64_t identity = 0;
};

/// The open outputs of a sweep. No file changes before finish().
class SweepOutputs {
public:
    /// The arguments and the header must outlive this. With a stamp, the main output is a shard
    /// file, unless CSV was asked for.
    SweepOutputs(const SweepOutputArguments& arguments, const sim::SweepHeader& header,
                 const std::vector<std::string>& inputs, std::optional<ShardStamp> stamp = {});

    void add(const sim::SweepRow& row);

    Exit finish();

private:
    void openMain(const sim::SweepHeader& header, std::optional<ShardStamp> stamp);
    void writeTable(const sim::Sweep& sweep);

    const SweepOutputArguments* arguments_;
    sim::SweepDigest digest_;
    std::optional<sim::OutputFile> main_;
    std::optional<sim::OutputFile> csvFile_;
    std::optional<sim::OutputFile> page_;
    std::vector<sim::SweepCsvWriter> csv_;
    std::optional<sim::SweepJsonWriter> json_;
    std::optional<sim::ShardWriter> shard_;
    bool wantsTable_ = false;
    std::int64_t stopped_ = 0;
};

}  // namespace poolscope::cli
