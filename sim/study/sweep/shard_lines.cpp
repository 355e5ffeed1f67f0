#include "sim/study/sweep/shard_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "sim/scenario/names.hpp"
#include "sim/study/runs/metric_choice.hpp"
#include "sim/support/limits.hpp"

namespace poolscope::sim {
namespace {

template <class Items, class Projection>
void writeList(JsonWriter& json, std::string_view key, const Items& items, Projection project) {
    json.key(key).beginArray();
    for (const auto& item : items) json.value(std::invoke(project, item));
    json.endArray();
}

void writeGrid(JsonWriter& json, const Grid& grid) {
    json.key("vary").beginArray();
    for (const Axis& axis : grid.axes()) {
        writeList(json.beginObject().member("key", axis.key), "values", axis.values,
                  std::identity{});
        json.endObject();
    }
    json.endArray();
}

void writeExpect(JsonWriter& json, const std::vector<Expectation>& expect) {
    json.key("expect").beginArray();
    for (const Expectation& each : expect) {
        json.beginObject().member("metric", each.metric).member("relation", nameOf(each.relation));
        json.member("bound", each.bound).member("text", each.text).endObject();
    }
    json.endArray();
}

template <class Enum, std::size_t Size>
Enum readName(StoredValue value, const std::array<std::string_view, Size>& names) {
    const auto found = std::find(names.begin(), names.end(), value.text());
    if (found == names.end()) value.refuse("a name that this release knows");
    return static_cast<Enum>(found - names.begin());
}

Grid readGrid(StoredValue vary) {
    Grid grid;
    for (const StoredValue stored : vary.items()) {
        Axis axis{stored["key"].text()};
        for (const StoredValue value : stored["values"].items())
            axis.values.push_back(value.text());
        if (axis.values.empty()) stored.refuse("values");
        grid.add(std::move(axis));
    }
    return grid;
}

template <class Named>
std::vector<Named> readMembers(StoredValue names, std::size_t most) {
    const std::vector<StoredValue> items = names.items();
    if (items.size() > most) names.refuse("fewer names");
    std::vector<Named> members(items.size());
    for (std::size_t index = 0; index < items.size(); ++index)
        members[index].name = items[index].text();
    return members;
}

/// A later release knows more metrics than the shard holds, so each is looked up.
std::vector<MetricName> readMetrics(StoredValue header) {
    Scenario outline{.pools = readMembers<PoolSpec>(header["pools"], limits::kPools),
                     .sources = readMembers<Source>(header["sources"], limits::kSources),
                     .windows = readMembers<Window>(header["windows"], limits::kWindows)};
    if (header.has("resources")) {
        outline.resources = readMembers<Resource>(header["resources"], limits::kResources);
        outline.dependencies = readMembers<Dependency>(header["dependencies"], limits::kResources);
    }
    const std::vector<MetricName> known = metricNames(outline);
    const MetricIndexes indexes = indexesOf(known);
    std::vector<MetricName> metrics;
    for (const StoredValue name : header["metrics"].items()) {
        const auto found = indexes.find(name.text());
        if (found == indexes.end()) name.refuse("a metric that this release knows");
        metrics.push_back(known[found->second]);
    }
    return metrics;
}

std::vector<Expectation> readExpect(StoredValue expect) {
    std::vector<Expectation> all;
    for (const StoredValue each : expect.items()) {
        all.push_back({each["metric"].text(), readName<Relation>(each["relation"], kRelationSigns),
                       each["bound"].numberOrNull().value_or(0), each["text"].text()});
    }
    return all;
}

}  // namespace

std::string ShardChecksum::line() const {
    return fmt::format(R"({{"checksum":"{:016x}"}})", Random(hash_).next());
}

ShardWriter::ShardWriter(Sink& sink, const SweepHeader& header, std::uint64_t identity, Shard shard)
    : sink_(&sink) {
    std::string line;
    JsonWriter json(line, JsonLayout::Compact);
    kShardFormat.writeMark(json.beginObject());
    json.member("shard", shard.number).member("shards", shard.count);
    json.member("study", fmt::format("{:016x}", identity)).member("name", header.name);
    json.member("seed", header.seeds.first).member("runs", header.seeds.runs);
    json.member("random", header.seeds.random);
    writeGrid(json, header.grid);
    writeExpect(json, header.expect);
    for (const std::string_view group :
         {"pools", "sources", "windows", "resources", "dependencies"}) {
        writeList(json, group, membersOf(header.metrics, group), std::identity{});
    }
    writeList(json, "metrics", header.metrics, &MetricName::dotted);
    json.endObject();
    writeLine(line);
}

void ShardWriter::add(const SweepRow& row) {
    std::string line;
    JsonWriter json(line, JsonLayout::Compact);
    json.beginObject().member("setting", row.setting);
    json.member("status", nameOf(row.status)).member("reason", row.reason);
    writeList(json, "findings", row.findings, [](FindingId id) { return nameOf(id); });
    writeList(json, "means", row.estimates, &Estimate::mean);
    writeList(json, "margins", row.estimates, &Estimate::margin);
    json.endObject();
    writeLine(line);
}

void ShardWriter::finish() { writeLine(checksum_.line()); }

void ShardWriter::writeLine(const std::string& line) {
    checksum_.add(line);
    sink_->write(line);
    sink_->write("\n");
}

ShardHeader readShardHeader(StoredValue line) {
    const auto count = static_cast<std::size_t>(line["shards"].whole(1, limits::kGridSettings));
    const Seeds seeds{line["seed"].whole(), static_cast<int>(line["runs"].whole(1, limits::kRuns)),
                      line["random"].truth()};
    return {{static_cast<std::size_t>(line["shard"].whole(1, count)), count},
            line["study"].text(),
            {line["name"].text(), seeds, readGrid(line["vary"]), readMetrics(line),
             readExpect(line["expect"])}};
}

SweepRow readShardRow(StoredValue line, const SweepHeader& header) {
    SweepRow row{static_cast<std::size_t>(line["setting"].whole(0, limits::kGridSettings)),
                 readName<SettingStatus>(line["status"], kSettingStatusNames),
                 line["reason"].text()};
    for (const StoredValue id : line["findings"].items()) {
        row.findings.push_back(readName<FindingId>(id, kFindingNames));
    }
    if (row.status == SettingStatus::Skipped || row.status == SettingStatus::Stopped) return row;
    const std::vector<StoredValue> means = line["means"].items();
    const std::vector<StoredValue> margins = line["margins"].items();
    if (means.size() != header.metrics.size() || margins.size() != means.size()) {
        line.refuse("a mean and a margin for each metric");
    }
    for (std::size_t metric = 0; metric < means.size(); ++metric) {
        row.estimates.push_back({means[metric].numberOrNull(), margins[metric].numberOrNull()});
    }
    return row;
}

}  // namespace poolscope::sim
