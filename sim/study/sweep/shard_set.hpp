#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/study/sweep/shard_lines.hpp"

namespace poolscope::sim {

/// The shards of one sweep, gathered for merging. All its functions throw InputError.
class ShardSet {
public:
    /// Takes a file's text, which holds one shard or several in a row. Refuses one that is cut
    /// short, changed, there already, or of another sweep.
    void add(const std::string& file, std::string text);

    /// Refuses a set with a shard missing.
    [[nodiscard]] const SweepHeader& header() const;

    /// Passes on all the rows in the grid's order, as SweepPlan::play() would have.
    void replay(const RowHandler& handle) const;

private:
    struct Part {
        std::string file;
        std::vector<std::string_view> rows;
    };

    void addShard(const std::string& file, std::string_view& text);
    void admit(ShardHeader header, Part part);

    std::list<std::string> texts_;  ///< The rows point into these.
    std::optional<ShardHeader> first_;
    std::map<std::size_t, Part> parts_;  ///< By number.
};

}  // namespace poolscope::sim
