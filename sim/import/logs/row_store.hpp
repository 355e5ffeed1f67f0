#pragma once

#include <cstddef>
#include <vector>

#include "sim/import/logs/log_format.hpp"

namespace poolscope::sim::input {

/// Gathers and sorts any number of rows in little more memory than they fill. A vector that grows
/// holds them twice for a moment, and std::stable_sort half of them again.
class RowStore {
public:
    void add(LogRow row) {
        if (size_++ % kBlockRows == 0) addBlock();
        blocks_.back().push_back(row);
    }

    void removeLast();

    [[nodiscard]] std::size_t size() const { return size_; }

    /// By offset, and then as they were added. It leaves the store empty. If the stamps were
    /// starts after all, each row first gets back the duration that was taken off its offset.
    std::vector<LogRow> takeSorted(bool stampsWereStarts = false);

    static constexpr std::size_t kBlockRows = std::size_t{1} << 14;

private:
    void addBlock();

    std::vector<std::vector<LogRow>> blocks_;
    std::size_t size_ = 0;
};

}  // namespace poolscope::sim::input
