#include "sim/import/logs/csv.hpp"

#include <algorithm>
#include <cstring>

#include "sim/support/limits.hpp"
#include "sim/support/text.hpp"
#include "sim/text/scan.hpp"

namespace poolscope::sim::input {
namespace {

/// Eight bytes at a time.
std::size_t countOf(char wanted, std::string_view text) {
    constexpr std::uint64_t kOnes = 0x0101010101010101;
    constexpr std::uint64_t kLowBits = kOnes * 0x7F;
    std::size_t count = 0;
    for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
        std::memcpy(&word, text.data(), sizeof word);
        word ^= kOnes * static_cast<unsigned char>(wanted);
        const std::uint64_t zeroBytes = ~(((word & kLowBits) + kLowBits) | word | kLowBits) >> 7;
        count += static_cast<std::size_t>(zeroBytes * kOnes >> 56);
    }
    return count + std::count(text.begin(), text.end(), wanted);
}

}  // namespace

bool CsvReader::next(Record& record) {
    if (offset_ >= text_.size()) return false;
    record.reset();
    ranOut_ = false;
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

bool CsvReader::nextUsual(Record& record, std::size_t first, std::size_t width) {
    if (offset_ >= text_.size()) return false;
    const std::string_view line = text_.substr(offset_, text_.find('\n', offset_) - offset_);
    if (line.find('"') != std::string_view::npos) return false;
    const auto isInk = [](char c) { return static_cast<signed char>(c) > ' '; };
    record.reset(first);
    const char* at = line.data();
    const char* const lineEnd = at + line.size();
    bool ended = false;
    for (Cell& cell : record.cells) {
        if (ended) return false;
        const auto* end = static_cast<const char*>(std::memchr(at, delimiter_, lineEnd - at));
        ended = end == nullptr;
        if (ended) end = lineEnd;
        if (at != end && !(isInk(*at) && isInk(end[-1]))) return false;
        cell = {std::string_view(at, end - at), static_cast<std::size_t>(at - text_.data())};
        at = ended ? end : end + 1;
    }
    if (width - first != (ended ? 0 : 1 + countOf(delimiter_, std::string_view(at, lineEnd - at))))
        return false;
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
