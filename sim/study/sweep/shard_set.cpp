#include "sim/study/sweep/shard_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "sim/scenario/json/parse_json.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim {
namespace {

std::string_view takeLine(std::string_view& text) {
    std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (line.ends_with('\r')) line.remove_suffix(1);
    return line;
}

[[noreturn]] void refuseDamaged(const std::string& file, std::string_view how) {
    throw InputError(fmt::format("{}: the shard is damaged ({}); run it again", file, how));
}

template <class Reader>
auto readLine(const std::string& file, std::string_view line, Reader read) {
    const std::optional<input::Json> json = input::tryParseJson(line);
    if (!json) refuseDamaged(file, "a line is not JSON");
    try {
        return read(StoredValue(*json));
    } catch (const Damage& damage) {
        refuseDamaged(file, damage.what());
    }
}

template <class Item, class Same>
bool allSame(const std::vector<Item>& some, const std::vector<Item>& others, Same same) {
    return std::equal(some.begin(), some.end(), others.begin(), others.end(), same);
}

/// What sets two shards apart, or nothing if they belong together.
std::string_view mismatch(const ShardHeader& one, const ShardHeader& other) {
    const auto sameAxis = [](const Axis& a, const Axis& b) {
        return a.key == b.key && a.values == b.values;
    };
    const auto sameMetric = [](const MetricName& a, const MetricName& b) {
        return a.dotted == b.dotted;
    };
    if (one.shard.count != other.shard.count) return "the N of --shard K/N";
    if (!allSame(one.sweep.grid.axes(), other.sweep.grid.axes(), sameAxis)) return "--vary";
    if (one.sweep.seeds.runs != other.sweep.seeds.runs) return "--runs";
    if (one.sweep.seeds.first != other.sweep.seeds.first) return "the seed";
    if (one.study != other.study) return "the scenario or --set";
    if (!allSame(one.sweep.metrics, other.sweep.metrics, sameMetric)) return "poolscope's release";
    return {};
}

/// "2, 5, 6 and 12 more".
std::string numbersText(const std::vector<std::size_t>& numbers) {
    constexpr std::size_t kMostNamed = 20;
    std::vector<std::string> named;
    for (std::size_t index = 0; index < std::min(numbers.size(), kMostNamed); ++index)
        named.push_back(std::to_string(numbers[index]));
    return listText(named, numbers.size());
}

}  // namespace

void ShardSet::add(const std::string& file, std::string text) {
    std::string_view rest = texts_.emplace_back(std::move(text));
    if (rest.empty()) throw InputError(file + ": the file is empty; its shard did not finish");
    do {
        addShard(file, rest);
    } while (rest.find_first_not_of("\r\n") != std::string_view::npos);
}

void ShardSet::addShard(const std::string& file, std::string_view& text) {
    std::string_view line = takeLine(text);
    if (!kShardFormat.marks(line)) {
        throw InputError(file +
                         ": this is not a shard; merge takes what `sweep --shard K/N` prints "
                         "or writes to --output, and makes the CSV from that");
    }
    ShardHeader header = readLine(file, line, [&](StoredValue stored) {
        kShardFormat.checkVersion(stored, file);
        return readShardHeader(stored);
    });
    ShardChecksum checksum;
    checksum.add(line);
    Part part{file};
    while (!ShardChecksum::isLine(line = takeLine(text))) {
        if (text.empty()) refuseDamaged(file, "it is cut short");
        checksum.add(line);
        part.rows.push_back(line);
    }
    if (line != checksum.line()) refuseDamaged(file, "its checksum is wrong");
    admit(std::move(header), std::move(part));
}

void ShardSet::admit(ShardHeader header, Part part) {
    const Shard shard = header.shard;
    const std::size_t rows = (header.sweep.grid.size() + shard.count - shard.number) / shard.count;
    if (part.rows.size() != rows) refuseDamaged(part.file, "it has the wrong number of rows");
    if (const std::string_view what = first_ ? mismatch(*first_, header) : ""; !what.empty()) {
        throw InputError(fmt::format("{} and {} are shards of different sweeps: they differ in {}",
                                     parts_.at(first_->shard.number).file, part.file, what));
    }
    if (parts_.contains(shard.number)) {
        throw InputError(fmt::format("{} and {} are both shard {}/{}; give each shard once",
                                     parts_.at(shard.number).file, part.file, shard.number,
                                     shard.count));
    }
    parts_.emplace(shard.number, std::move(part));
    if (!first_ || shard.number < first_->shard.number) first_ = std::move(header);
}

const SweepHeader& ShardSet::header() const {
    const std::size_t count = first_.value().shard.count;
    std::vector<std::size_t> missing;
    for (std::size_t number = 1; number <= count; ++number) {
        if (!parts_.contains(number)) missing.push_back(number);
    }
    if (missing.empty()) return first_->sweep;
    throw InputError(fmt::format("missing {} {} of {}; run the same sweep with --shard {}/{}{}",
                                 missing.size() == 1 ? "shard" : "shards", numbersText(missing),
                                 count, missing.front(), count,
                                 missing.size() == 1 ? "" : " and so on"));
}

void ShardSet::replay(const RowHandler& handle) const {
    const SweepHeader& sweep = header();
    for (std::size_t setting = 0; setting < sweep.grid.size(); ++setting) {
        const Part& part = parts_.at(setting % parts_.size() + 1);
        const SweepRow row = readLine(part.file, part.rows[setting / parts_.size()],
                                      [&](StoredValue line) { return readShardRow(line, sweep); });
        if (row.setting != setting) refuseDamaged(part.file, "its rows are out of order");
        handle(row);
    }
}

}  // namespace poolscope::sim
