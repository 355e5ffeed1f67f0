#pragma once

#include <cstddef>
#include <string_view>

#include "sim/import/logs/table.hpp"

namespace poolscope::sim::input {

/// Splits text into records as RFC 4180 does, but a quote that does not open a cell is just text.
/// A cell's text is without the spaces and quotes around it, and a quote inside is still doubled.
class CsvReader {
public:
    /// With a `delimiter` of '\n', each line is one cell.
    CsvReader(std::string_view text, std::size_t offset, char delimiter)
        : text_(text), offset_(offset), delimiter_(delimiter) {}

    /// Returns false at the end of the text.
    bool next(Record& record);

    /// A short cut for the usual row, which has no quotes and exactly `width` cells: it gives only
    /// the `first` of them. Returns false, and stays where it is, for any other.
    bool nextUsual(Record& record, std::size_t first, std::size_t width);

    /// Where the next record starts.
    [[nodiscard]] std::size_t offset() const { return offset_; }

    /// Whether the last record has a quote that more text might close.
    [[nodiscard]] bool ranOut() const { return ranOut_; }

private:
    Cell takeCell(Record& record);
    [[nodiscard]] std::size_t endOfCell(std::size_t from) const;
    [[nodiscard]] std::size_t closingQuote(std::size_t opening) const;

    std::string_view text_;
    std::size_t offset_;
    char delimiter_;
    bool ranOut_ = false;
};

}  // namespace poolscope::sim::input
