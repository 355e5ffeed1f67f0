#include "sim/import/logs/csv.hpp"

#include <algorithm>
#include <cstring>

#include "sim/scenario/text/scan.hpp"
#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"

namespace poolscope::sim::input {

bool CsvReader::next(Record& record) {
    if (offset_ >= text_.size()) return false;
    record.reset();
    ranOut_ = false;
    if (takePlainLine(record)) return true;
    for (bool more = true; more; ++offset_) {
        const Cell cell = takeCell(record);
        if (record.cells.size() < limits::kLogColumns)
            record.cells.push_back(cell);
        else if (record.fault.empty())
            record.fail(record.cells.back().offset,
                        "the row is past the limit of " + countText(limits::kLogColumns, "column"));
        more = offset_ < text_.size() && text_[offset_] != '\n';
    }
    return true;
}

/// A short cut for a line with no quotes.
bool CsvReader::takePlainLine(Record& record) {
    const std::string_view line = text_.substr(offset_, text_.find('\n', offset_) - offset_);
    if (line.size() >= limits::kLogColumns || line.find('"') != std::string_view::npos)
        return false;
    const auto isInk = [](char c) { return static_cast<signed char>(c) > ' '; };
    const char* const text = text_.data();
    const char* const end = line.data() + line.size();
    for (const char* start = line.data();;) {
        const auto* found = static_cast<const char*>(std::memchr(start, delimiter_, end - start));
        const char* const stop = found != nullptr ? found : end;
        Cell& cell = record.cells.emplace_back();
        cell = {{start, static_cast<std::size_t>(stop - start)},
                static_cast<std::size_t>(start - text)};
        if (start != stop && !(isInk(*start) && isInk(stop[-1]))) {
            cell.offset += std::min(cell.text.find_first_not_of(' '), cell.text.size());
            cell.text = trimmed(cell.text);
        }
        if (found == nullptr) break;
        start = stop + 1;
    }
    offset_ += line.size() + 1;
    return true;
}

Cell CsvReader::takeCell(Record& record) {
    while (offset_ < text_.size() && text_[offset_] == ' ') ++offset_;
    const std::size_t start = offset_;
    const bool quoted = start < text_.size() && text_[start] == '"';
    const std::size_t closing = quoted ? closingQuote(start) : start;
    offset_ = endOfCell(std::min(closing, text_.size()));
    const std::string_view whole = trimmed(text_.substr(start, offset_ - start));
    if (!quoted) return {whole, start};
    // Text after the closing quote means that the quotes were not a pair. On one line that does
    // no harm, but across lines it would swallow rows.
    const bool paired = closing == start + whole.size() - 1;
    if (closing == std::string_view::npos ||
        (!paired && whole.find('\n') != std::string_view::npos)) {
        ranOut_ = closing == std::string_view::npos;
        record.fail(start, "this quote is not closed; close it, or double a quote inside a cell");
        offset_ = std::min(text_.find('\n', start), text_.size());
    }
    return {paired ? trimmed(whole.substr(1, whole.size() - 2)) : whole, start};
}

std::size_t CsvReader::endOfCell(std::size_t from) const {
    while (from < text_.size() && text_[from] != delimiter_ && text_[from] != '\n') ++from;
    return from;
}

std::size_t CsvReader::closingQuote(std::size_t opening) const {
    std::size_t quote = text_.find('"', opening + 1);
    while (quote < text_.size() - 1 && text_[quote + 1] == '"') quote = text_.find('"', quote + 2);
    return quote;
}

}  // namespace poolscope::sim::input
