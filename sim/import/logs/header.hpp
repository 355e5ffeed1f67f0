#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sim/text/spelling.hpp"

namespace poolscope::sim::input {

/// The line that names a CSV log's columns.
struct Header {
    std::vector<std::string> names;  ///< Without any empty ones at the end.
    std::vector<std::size_t> offsets;
    std::size_t width = 0;  ///< With the empty ones.
    char delimiter = ',';
    std::size_t end = 0;    ///< Where the rows start.
    std::size_t found = 0;  ///< How many of the wanted names it has.

    /// Those with that very name, or else those that differ only in case and spacing.
    [[nodiscard]] std::vector<std::size_t> columnsNamed(std::string_view name) const;
};

/// The first line with all the wanted names, under any title and with any delimiter; or else the
/// most likely one.
Header findHeader(std::string_view text, Words wanted);

/// The names that logs commonly have for these columns, the likeliest first.
Words usualTimeNames();
Words usualDurationNames();
Words usualMethodNames();
Words usualTargetNames();

}  // namespace poolscope::sim::input
