#include <algorithm>
#include <array>

#include "sim/import/logs/csv_table.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

/// As JMeter writes them unless it is told otherwise.
constexpr auto kJMeterColumns =
    std::to_array<std::string_view>({"timeStamp", "elapsed", "label", "responseCode",
                                     "responseMessage", "threadName", "dataType", "success"});

class JMeterTable : public CsvTable {
public:
    JMeterTable(TextStream& stream, Header names)
        : CsvTable(stream, std::move(names),
                   {.title = "JMeter's CSV",
                    .at = "timeStamp",
                    .duration = "elapsed",
                    .decimalMark = std::nullopt,
                    .queueing = Queueing::InDuration}),
          message_(header().columnsNamed("responseMessage")),
          label_(header().columnsNamed("label")) {
        if (!message_.empty()) needCell(message_[0]);
        if (!label_.empty()) needCell(label_[0]);
        if (label_.size() == 1) conventions_.target = "label";
    }

    Column column(const std::string& name) override {
        Column column = CsvTable::column(name);
        for (const std::string_view own :
             {"timeStamp", "elapsed", "Latency", "Connect", "IdleTime"})
            if (sameWord(own, name)) column.unitRule = UnitRule::Milliseconds;
        return column;
    }

    /// A transaction's row repeats the requests in it, which have rows of their own. So does the
    /// row "Login" of a request that was redirected or had resources: "Login-0" follows it.
    bool next(Record& record) override {
        if (!CsvTable::next(record)) return false;
        if (!record.fault.empty()) return true;
        if (!label_.empty()) {
            const std::string_view label = record.cells[label_[0]].text;
            if (label.size() == lastLabel_.size() + 2 && label.ends_with("-0") &&
                label.starts_with(lastLabel_))
                record.kind = Record::Kind::FirstPart;
            lastLabel_ = label;
        }
        if (!message_.empty() &&
            record.cells[message_[0]].text.starts_with("Number of samples in transaction"))
            record.kind = Record::Kind::Summary;
        return true;
    }

private:
    void leaveWindow() override { lastLabel_ = savedLabel_ = std::string(lastLabel_); }

    /// With no header, the columns after the known ones could be any.
    void checkWidth(Record& record) const override {
        if (header().end > 0 || record.cells.size() < header().names.size())
            CsvTable::checkWidth(record);
    }

    std::vector<std::size_t> message_;
    std::vector<std::size_t> label_;
    std::string_view lastLabel_;
    std::string savedLabel_;
};

/// The first row, as the header that the file lacks. JMeter's starts with an epoch time in
/// milliseconds, a number and a label.
std::optional<Header> impliedHeader(std::string_view text, bool isNamed) {
    skipSpaces(text);
    Header header = findHeader(text.substr(0, text.find('\n')), {});
    const auto isWhole = [](std::string_view cell) {
        return !takeWhile(cell, isDigit).empty() && cell.empty();
    };
    if (header.names.size() < (isNamed ? 2 : 3) || !isWhole(header.names[1]) ||
        !(isNamed || (isWhole(header.names[0]) && header.names[0].size() == 13)))
        return std::nullopt;
    header.names.resize(std::min(header.names.size(), kJMeterColumns.size()));
    std::copy_n(kJMeterColumns.begin(), header.names.size(), header.names.begin());
    header.end = 0;
    return header;
}

}  // namespace

std::unique_ptr<Table> openJMeter(TextStream& stream, const LogFormat& format) {
    const bool isNamed = !format.kind.empty();
    Header header = findHeader(stream.text(), Words(kJMeterColumns).first(2));
    const auto has = [&](std::string_view name) {
        return std::find(header.names.begin(), header.names.end(), name) != header.names.end();
    };
    if (header.found == 0 && (format.at.name.empty() || sameWord(format.at.name, "timeStamp")))
        if (auto implied = impliedHeader(stream.text(), isNamed))
            return std::make_unique<JMeterTable>(stream, std::move(*implied));
    if (!isNamed && !(has("timeStamp") && has("elapsed"))) return nullptr;
    return std::make_unique<JMeterTable>(stream, std::move(header));
}

}  // namespace poolscope::sim::input
