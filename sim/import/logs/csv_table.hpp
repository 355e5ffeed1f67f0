#pragma once

#include <algorithm>
#include <vector>

#include "sim/import/logs/header.hpp"
#include "sim/import/logs/table.hpp"

namespace poolscope::sim::input {

/// The first of the names that exactly one column has, or nothing.
std::string soleColumnOf(const Header& header, Words names);

/// The rows under a header. The formats that are CSV build on it.
class CsvTable : public Table {
public:
    CsvTable(TextStream& stream, Header header, Conventions conventions);

    Column column(const std::string& name) override;
    bool next(Record& record) override;
    [[nodiscard]] std::string unescaped(std::string_view text) const override;

protected:
    /// Records a fault if the row has cells missing or to spare: its values may be out of place.
    virtual void checkWidth(Record& record) const;

    /// The cells of the last record are about to go.
    virtual void leaveWindow() {}

    /// A record may end after the last cell that is needed.
    void needCell(std::size_t index) { cellsNeeded_ = std::max(cellsNeeded_, index + 1); }

    [[nodiscard]] const Header& header() const { return header_; }

private:
    bool nextRecord(Record& record);
    [[nodiscard]] bool isNoRow(const Record& record) const;
    [[nodiscard]] const Cell* spareCell(const Record& record) const;

    TextStream* stream_;
    Header header_;
    std::vector<std::size_t> asked_;
    std::size_t cellsNeeded_ = 1;
};

}  // namespace poolscope::sim::input
