#include "sim/import/logs/row_store.hpp"

#include <algorithm>

namespace poolscope::sim::input {
namespace {

constexpr auto kByOffset = [](const LogRow& a, const LogRow& b) { return a.offset < b.offset; };
constexpr std::ptrdiff_t kShortRun = std::ptrdiff_t{1} << 16;

/// Logs are nearly in order, so the two runs seldom overlap by much. If they do, their middle
/// parts change places, which leaves two smaller merges.
void mergeRuns(LogRow* first, LogRow* middle, LogRow* last) {
    if (first == middle || middle == last) return;
    first = std::upper_bound(first, middle, *middle, kByOffset);
    last = std::lower_bound(middle, last, middle[-1], kByOffset);
    if (std::min(middle - first, last - middle) <= kShortRun)
        return std::inplace_merge(first, middle, last, kByOffset);
    LogRow* const left = first + (middle - first) / 2;
    LogRow* const right = std::lower_bound(middle, last, *left, kByOffset);
    LogRow* const joint = std::rotate(left, middle, right);
    mergeRuns(first, left, joint);
    mergeRuns(joint, right, last);
}

void sortRows(LogRow* first, LogRow* last) {
    constexpr std::ptrdiff_t kFewRows = 64;
    if (last - first <= kFewRows) {
        for (LogRow* next = first; next != last; ++next) {
            const LogRow row = *next;
            LogRow* place = next;
            for (; place != first && kByOffset(row, place[-1]); --place) *place = place[-1];
            *place = row;
        }
        return;
    }
    LogRow* const middle = first + (last - first) / 2;
    sortRows(first, middle);
    sortRows(middle, last);
    mergeRuns(first, middle, last);
}

}  // namespace

/// The first grows as it fills, since a log may have thousands of routes with a row or two.
void RowStore::addBlock() { blocks_.emplace_back().reserve(size_ == 1 ? 1 : kBlockRows); }

void RowStore::removeLast() {
    blocks_.back().pop_back();
    if (--size_ % kBlockRows == 0) blocks_.pop_back();
}

std::vector<LogRow> RowStore::takeSorted(bool stampsWereStarts) {
    std::vector<LogRow> rows;
    rows.reserve(size_);
    for (std::vector<LogRow>& block : blocks_) {
        rows.insert(rows.end(), block.begin(), block.end());
        block = std::vector<LogRow>();
    }
    *this = {};
    if (stampsWereStarts)
        for (LogRow& row : rows) row.offset += row.duration;
    sortRows(rows.data(), rows.data() + rows.size());
    return rows;
}

}  // namespace poolscope::sim::input
