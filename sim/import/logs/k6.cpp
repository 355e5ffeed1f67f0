#include <array>

#include "sim/import/logs/csv_table.hpp"

namespace poolscope::sim::input {
namespace {

/// k6 writes a row for each metric of a request, when the request has ended.
class K6Table : public CsvTable {
public:
    K6Table(TextStream& stream, Header names)
        : CsvTable(stream, std::move(names),
                   {.title = "k6's CSV",
                    .at = "timestamp",
                    .duration = "metric_value",
                    .spread = true,
                    .queueing = Queueing::InDuration,
                    .where = {{"metric_name", {"http_req_duration"}}}}) {
        // A request's name is its URL, unless the script groups it under another.
        if (header().columnsNamed("name").size() == 1) conventions_.target = "name";
    }

    Column column(const std::string& name) override {
        Column column = CsvTable::column(name);
        column.unitRule = UnitRule::AsItLooks;
        column.stamp = LogStamp::End;
        if (sameWord(name, "metric_value")) column.unit = kMillisecond;
        return column;
    }
};

}  // namespace

std::unique_ptr<Table> openK6(TextStream& stream, const LogFormat& format) {
    constexpr auto kOwn =
        std::to_array<std::string_view>({"metric_name", "timestamp", "metric_value"});
    Header header = findHeader(stream.text(), kOwn);
    if (format.kind.empty() && header.found < kOwn.size()) return nullptr;
    return std::make_unique<K6Table>(stream, std::move(header));
}

}  // namespace poolscope::sim::input
