#include "sim/import/logs/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/import/foreign.hpp"
#include "sim/import/logs/csv.hpp"
#include "sim/text/scan.hpp"
#include "sim/text/utf8.hpp"

namespace poolscope::sim::input {
namespace {

std::string missingColumnText(std::string_view name, const Header& header, bool wasNamed) {
    const std::vector<std::string_view> known(header.names.begin(), header.names.end());
    const std::string missing = "there is no column " + inQuotes(name);
    const auto numbers = std::count_if(known.begin(), known.end(), startsWithDigit);
    if (numbers > 0 && (startsWithDigit(known[0]) ||
                        std::none_of(known.begin(), known.end(),
                                     [](auto cell) { return !cell.empty() && isLetter(cell[0]); })))
        return missing +
               R"(; add a first line that names the columns, or for an access log give its "pattern")";
    if (!std::all_of(known.begin(), known.end(), isUtf8))
        return missing + ", and this line is not UTF-8; save the log as UTF-8";
    if (wasNamed) return missing + suggestion(name, known);
    if (known.size() == 1 && known[0].find(' ') != std::string_view::npos)
        return R"(this is no CSV, JSON lines or common access log; for an access log, give its "pattern")";
    return fmt::format(R"({}; say which holds the arrival times, as in "at": {{"column": {}}})",
                       missing, inQuotes(known[0]));
}

std::string firstNamed(const Header& header, Words names) {
    for (const std::string_view name : names)
        if (!header.columnsNamed(name).empty()) return std::string(name);
    return "";
}

}  // namespace

std::string soleColumnOf(const Header& header, Words names) {
    for (const std::string_view name : names)
        if (header.columnsNamed(name).size() == 1) return std::string(name);
    return "";
}

CsvTable::CsvTable(TextStream& stream, Header header, Conventions conventions)
    : stream_(&stream), header_(std::move(header)) {
    conventions_ = std::move(conventions);
    conventions_.hasSemicolons = header_.delimiter == ';';
    if (conventions_.target.empty())
        conventions_.target = soleColumnOf(header_, usualTargetNames());
    conventions_.method = soleColumnOf(header_, usualMethodNames());
    stream.moveTo(header_.end);
}

Column CsvTable::column(const std::string& name) {
    const std::vector<std::size_t> columns = header_.columnsNamed(name);
    if (columns.empty())
        stream_->failAt(header_.offsets[0],
                        missingColumnText(name, header_, name != conventions_.at));
    if (columns.size() > 1)
        stream_->failAt(header_.offsets[columns[1]],
                        fmt::format("two columns are named {}; rename one", inQuotes(name)));
    asked_.push_back(columns[0]);
    needCell(columns[0]);
    return {.index = columns[0], .name = header_.names[columns[0]], .unitRule = UnitRule::Asks};
}

bool CsvTable::next(Record& record) {
    CsvReader reader(stream_->text(), stream_->position(), header_.delimiter);
    if (reader.nextUsual(record, cellsNeeded_, header_.names.size()) &&
        !record.cells[0].text.empty() && record.cells[0].text != header_.names[0]) {
        stream_->moveTo(reader.offset());
        return true;
    }
    while (nextRecord(record)) {
        if (!record.fault.empty()) return true;
        if (isNoRow(record)) continue;
        checkWidth(record);
        return true;
    }
    return false;
}

bool CsvTable::nextRecord(Record& record) {
    for (;;) {
        CsvReader reader(stream_->text(), stream_->position(), header_.delimiter);
        const bool found = reader.next(record);
        if (!found || reader.ranOut()) {
            leaveWindow();
            if (stream_->refill()) continue;
        }
        stream_->moveTo(reader.offset());
        return found;
    }
}

/// It is blank, or repeats the header, as files do that were joined.
bool CsvTable::isNoRow(const Record& record) const {
    const std::vector<Cell>& cells = record.cells;
    return std::all_of(cells.begin(), cells.end(),
                       [](const Cell& cell) { return cell.text.empty(); }) ||
           (cells.size() >= header_.names.size() &&
            std::equal(
                header_.names.begin(), header_.names.end(), cells.begin(),
                [](const std::string& name, const Cell& cell) { return name == cell.text; }));
}

void CsvTable::checkWidth(Record& record) const {
    const std::vector<std::string>& names = header_.names;
    if (record.cells.size() == names.size()) return;
    const Cell& last = record.cells.back();
    if (record.cells.size() < names.size())
        record.fail(last.offset + last.text.size(),
                    fmt::format("the row ends before column {}; complete it or remove it",
                                inQuotes(names[record.cells.size()])));
    else if (const Cell* spare = spareCell(record))
        record.fail(
            spare->offset,
            fmt::format(
                "the row goes on after the last column, {}; put quotes around a cell that holds {}",
                inQuotes(names.back()), inQuotes({&header_.delimiter, 1})));
}

const Cell* CsvTable::spareCell(const Record& record) const {
    for (std::size_t i = header_.names.size(); i < record.cells.size(); ++i)
        if (!record.cells[i].text.empty()) return &record.cells[i];
    const auto isDigits = [&](std::size_t column) {
        const std::string_view text = record.cells[column].text;
        return !text.empty() && std::all_of(text.begin(), text.end(), isDigit);
    };
    // As "12,5" is by a decimal comma that has no quotes around it.
    const auto looksSplit = [&](std::size_t column) {
        return std::find(asked_.begin(), asked_.end(), column + 1) == asked_.end() &&
               isDigits(column) && isDigits(column + 1);
    };
    const bool mayBeSplit = record.cells.size() > header_.width && header_.delimiter == ',' &&
                            std::any_of(asked_.begin(), asked_.end(), looksSplit);
    return mayBeSplit ? &record.cells.back() : nullptr;
}

std::string CsvTable::unescaped(std::string_view text) const {
    std::string plain;
    for (; !text.empty(); text.remove_prefix(text.starts_with("\"\"") ? 2 : 1)) plain += text[0];
    return plain;
}

std::unique_ptr<Table> openCsv(TextStream& stream, const LogFormat& format) {
    Conventions conventions{
        .title = "CSV",
        .cureForNoDuration =
            R"(name their column, as in "duration": {"column": "took", "unit": "ms"})",
        .decimalMark = std::nullopt};
    std::vector<std::string_view> wanted;
    if (format.duration && !format.duration->name.empty())
        wanted.emplace_back(format.duration->name);
    if (!format.at.name.empty()) {
        wanted.emplace_back(format.at.name);
        return std::make_unique<CsvTable>(stream, findHeader(stream.text(), wanted), conventions);
    }
    wanted.insert(wanted.end(), usualTimeNames().begin(), usualTimeNames().end());
    Header header = findHeader(stream.text(), wanted);
    conventions.at = firstNamed(header, usualTimeNames());
    if (const std::string_view what =
            conventions.at.empty() ? misplacedFileText(stream.text()) : "";
        !what.empty() && !what.ends_with("--log"))
        stream.fail(what);
    if (conventions.at.empty()) conventions.at = usualTimeNames()[0];
    conventions.duration = firstNamed(header, usualDurationNames());
    return std::make_unique<CsvTable>(stream, std::move(header), conventions);
}

}  // namespace poolscope::sim::input
